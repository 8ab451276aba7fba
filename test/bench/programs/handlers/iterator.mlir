// Emits a range, and sums it in the handler.
segno.effect @emit : (i64) -> ()

func.func private @range(%low: i64, %high: i64) {
  %one = arith.constant 1 : i64
  %more = arith.cmpi sle, %low, %high : i64
  scf.if %more {
    segno.perform @emit(%low) : (i64) -> ()
    %next = arith.addi %low, %one : i64
    func.call @range(%next, %high) : (i64, i64) -> ()
  }
  return
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %sum = segno.ref %zero : !segno.ref<i64>
  segno.handle {
    func.call @range(%zero, %n) : (i64, i64) -> ()
    segno.yield
  } with @emit(%item: i64, %k: !segno.fn<() -> ()>) {
    %old = segno.get %sum : !segno.ref<i64>
    %new = arith.addi %old, %item : i64
    // As plain.c's KEEP does, this stops LLVM from deleting the loop.
    %kept = llvm.inline_asm has_side_effects "", "=r,0" %new : (i64) -> i64
    segno.set %sum, %kept : !segno.ref<i64>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  %total = segno.get %sum : !segno.ref<i64>
  return %total : i64
}
