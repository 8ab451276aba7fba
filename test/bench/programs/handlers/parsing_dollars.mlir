// A parser under three handlers: one feeds it, one stops it and one sums the
// number of dollars in each line.
segno.effect @read : () -> i64
segno.effect @emit : (i64) -> ()
segno.effect @stop : () -> ()

func.func private @parse(%count: i64) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %newline = arith.constant 10 : i64
  %dollar = arith.constant 36 : i64
  %code = segno.perform @read() : () -> i64
  %isDollar = arith.cmpi eq, %code, %dollar : i64
  scf.if %isDollar {
    %more = arith.addi %count, %one : i64
    // As plain.c's KEEP does, this stops LLVM from deleting the loop.
    %kept = llvm.inline_asm has_side_effects "", "=r,0" %more : (i64) -> i64
    func.call @parse(%kept) : (i64) -> ()
  } else {
    %isNewline = arith.cmpi eq, %code, %newline : i64
    scf.if %isNewline {
      segno.perform @emit(%count) : (i64) -> ()
      func.call @parse(%zero) : (i64) -> ()
    } else {
      segno.perform @stop() : () -> ()
    }
  }
  return
}

func.func private @feed(%n: i64) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %newline = arith.constant 10 : i64
  %dollar = arith.constant 36 : i64
  %lines = segno.ref %zero : !segno.ref<i64>
  %dollars = segno.ref %zero : !segno.ref<i64>
  segno.handle {
    func.call @parse(%zero) : (i64) -> ()
    segno.yield
  } with @read(%k: !segno.fn<(i64) -> ()>) {
    %line = segno.get %lines : !segno.ref<i64>
    %left = segno.get %dollars : !segno.ref<i64>
    %isOver = arith.cmpi sgt, %line, %n : i64
    scf.if %isOver {
      segno.perform @stop() : () -> ()
    }
    %endsLine = arith.cmpi eq, %left, %zero : i64
    scf.if %endsLine {
      %next = arith.addi %line, %one : i64
      segno.set %lines, %next : !segno.ref<i64>
      segno.set %dollars, %next : !segno.ref<i64>
      segno.apply %k(%newline) : !segno.fn<(i64) -> ()>
    } else {
      %fewer = arith.subi %left, %one : i64
      segno.set %dollars, %fewer : !segno.ref<i64>
      segno.apply %k(%dollar) : !segno.fn<(i64) -> ()>
    }
    segno.yield
  }
  return
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %sum = segno.ref %zero : !segno.ref<i64>
  segno.handle {
    segno.handle {
      func.call @feed(%n) : (i64) -> ()
      segno.yield
    } with @stop() {
      segno.yield
    }
    segno.yield
  } with @emit(%count: i64, %k: !segno.fn<() -> ()>) {
    %old = segno.get %sum : !segno.ref<i64>
    %new = arith.addi %old, %count : i64
    segno.set %sum, %new : !segno.ref<i64>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  %total = segno.get %sum : !segno.ref<i64>
  return %total : i64
}
