// Counts down in a state that a handler keeps.
segno.effect @get : () -> i64
segno.effect @put : (i64) -> ()

func.func private @countdown() -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %i = segno.perform @get() : () -> i64
  %done = arith.cmpi eq, %i, %zero : i64
  %result = scf.if %done -> i64 {
    scf.yield %i : i64
  } else {
    %less = arith.subi %i, %one : i64
    // As plain.c's KEEP does, this stops LLVM from deleting the loop.
    %kept = llvm.inline_asm has_side_effects "", "=r,0" %less : (i64) -> i64
    segno.perform @put(%kept) : (i64) -> ()
    %rest = func.call @countdown() : () -> i64
    scf.yield %rest : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %state = segno.ref %n : !segno.ref<i64>
  %result = segno.handle -> i64 {
    %last = func.call @countdown() : () -> i64
    segno.yield %last : i64
  } with @get(%k: !segno.fn<(i64) -> i64>) {
    %now = segno.get %state : !segno.ref<i64>
    %r = segno.apply %k(%now) : !segno.fn<(i64) -> i64>
    segno.yield %r : i64
  } with @put(%next: i64, %k: !segno.fn<() -> i64>) {
    segno.set %state, %next : !segno.ref<i64>
    %r = segno.apply %k() : !segno.fn<() -> i64>
    segno.yield %r : i64
  }
  return %result : i64
}
