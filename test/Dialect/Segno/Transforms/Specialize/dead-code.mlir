// An op goes if it has no use and no effect.
// RUN: %check-rule %s --segno-specialize=only=dead-code

// -----

// A chain of pure ops.
%a = arith.addi %x, %y : i64
%b = arith.addi %a, %a : i64
segno.throw %k(%x) : i64
// BECOMES
segno.throw %k(%x) : i64

// -----

// Allocations, whatever their bodies do.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.call %f(%a) to %k : !f
}
%resume = segno.resumption %j : !k -> !f
%cell = segno.ref %x : !cell
segno.throw %k(%x) : i64
// BECOMES
segno.throw %k(%x) : i64

// -----

// The result is used.
%a = arith.addi %x, %y : i64
segno.throw %k(%a) : i64

// -----

// The op has an effect.
%unused = func.call @next() : () -> i64
segno.throw %k(%x) : i64
