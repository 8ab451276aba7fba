// Figure 4 on typed code. test/Calculus checks it on terms, exactly.
// RUN: %check-rewrite %s --segno-ds

// -----

// A continuation with one use is the rest of the block, and a delimiter is a
// reset.
// EXAMPLE: --segno-ds
%f = segno.lambda (%g: !segno.fn<() -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<() -> i64>) -> i64> {
  %j = segno.cont (%x: i64) {
    %y = arith.addi %x, %x : i64
    segno.throw %k(%y) : i64
  }
  segno.delimit %j : !segno.cont<i64> {
    %id = segno.identity : !segno.cont<i64>
    segno.call %g() to %id : !segno.fn<() -> i64>
  }
}
// BECOMES
%f = segno.lambda (%g: !segno.fn<() -> i64>) : !segno.fn<(!segno.fn<() -> i64>) -> i64> {
  %x = segno.reset -> i64 {
    %answer = segno.apply %g() : !segno.fn<() -> i64>
    segno.yield %answer : i64
  }
  %y = arith.addi %x, %x : i64
  segno.yield %y : i64
}

// -----

// Direct style is left as it is.
%f = segno.lambda (%x: i64) : !segno.fn<(i64) -> i64> {
  segno.yield %x : i64
}
