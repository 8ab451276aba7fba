// (λx. M) V → M[x := V], where the throw is the only use.
// RUN: %check-rule %s --segno-specialize=only=beta-let

// -----

// The body moves at any size.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 200
  %sum = arith.addi %a, %y : i64
  segno.throw %k(%sum) : i64
}
segno.throw %j(%x) : i64
// BECOMES
func.call @work() : () -> ()  // REPEAT 200
%sum = arith.addi %x, %y : i64
segno.throw %k(%sum) : i64

// -----

// A member of a letrec moves into another.
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    segno.throw %other(%a) : i64
  }
  %other = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %self(%a) : i64
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64
// BECOMES
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %self(%a) : i64
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64

// -----

// There is a second use.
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

// The one use is by a call.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.call %unknown(%x) to %j : !f

// -----

// The throw is outside the letrec.
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %self(%a) : i64
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64
