// A parameter that always gets one value is replaced by that value.
// RUN: %check-rule %s --segno-specialize=only=constant-parameter

// -----

// The value is in scope.
%j = segno.cont (%a: i64, %b: i64) {
  %sum = arith.addi %a, %b : i64
  segno.throw %k(%sum) : i64
}
segno.branch %c {
  segno.throw %j(%x, %y) : i64, i64
} else {
  segno.throw %j(%y, %y) : i64, i64
}
// BECOMES
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %y : i64
  segno.throw %k(%sum) : i64
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.throw %j(%y) : i64
}

// -----

// A constant need not be, since it can be made again.
%f = segno.lambda (%a: i64, %b: i64, %ret: !k) : !segno.fn<(i64, i64) -> i64> {
  %sum = arith.addi %a, %b : i64
  segno.throw %ret(%sum) : i64
}
// MAIN
%one = arith.constant 1 : i64
segno.branch %c {
  segno.call %f(%x, %one) to %k : !segno.fn<(i64, i64) -> i64>
} else {
  segno.call %f(%y, %one) to %k : !segno.fn<(i64, i64) -> i64>
}
// BECOMES
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  %one = arith.constant 1 : i64
  %sum = arith.addi %a, %one : i64
  segno.throw %ret(%sum) : i64
}
// MAIN
%one = arith.constant 1 : i64
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %k : !f
}

// -----

// A loop may hand the parameter back to itself.
%loop = segno.letrec : !segno.cont<i64, i64> {
  %self = segno.cont (%a: i64, %b: i64) {
    %sum = arith.addi %a, %b : i64
    segno.throw %self(%sum, %b) : i64, i64
  }
  segno.yield %self : !segno.cont<i64, i64>
}
segno.throw %loop(%x, %y) : i64, i64
// BECOMES
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    %sum = arith.addi %a, %y : i64
    segno.throw %self(%sum) : i64
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64

// -----

// It gets two values.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.throw %j(%y) : i64
}

// -----

// A loop hands each parameter to the other.
%loop = segno.letrec : !segno.cont<i64, i64> {
  %self = segno.cont (%a: i64, %b: i64) {
    segno.branch %c {
      segno.throw %self(%b, %a) : i64, i64
    } else {
      segno.throw %k(%a) : i64
    }
  }
  segno.yield %self : !segno.cont<i64, i64>
}
segno.throw %loop(%x, %y) : i64, i64

// -----

// The value is defined later.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%late = func.call @next() : () -> i64
segno.throw %j(%late) : i64

// -----

// A call passes an unknown value to the continuation.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.call %unknown(%x) to %j : !f
}

// -----

// The function escapes.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
func.call @keep(%f) : (!f) -> ()
segno.call %f(%x) to %k : !f
