// λx. K x → K
// RUN: %check-rule %s --segno-specialize=only=eta-let,dead-code

// -----

// The call becomes a tail call.
%j = segno.cont (%a: i64) {
  segno.throw %k(%a) : i64
}
segno.call %unknown(%x) to %j : !f
// BECOMES
segno.call %unknown(%x) to %k : !f

// -----

// K may be an identity that stands inside.
%j = segno.cont (%a: i64) {
  %id = segno.identity : !k
  segno.throw %id(%a) : i64
}
segno.call %unknown(%x) to %j : !f
// BECOMES
%id = segno.identity : !k
segno.call %unknown(%x) to %id : !f

// -----

// It passes another value.
%j = segno.cont (%a: i64) {
  segno.throw %k(%y) : i64
}
segno.call %unknown(%x) to %j : !f

// -----

// It passes its parameters in another order.
%both = segno.cont (%a: i64, %b: i64) {
  segno.throw %k(%a) : i64
}
%j = segno.cont (%a: i64, %b: i64) {
  segno.throw %both(%b, %a) : i64, i64
}
segno.throw %j(%x, %y) : i64, i64

// -----

// Work comes first.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.call %unknown(%x) to %j : !f

// -----

// K is the continuation itself.
%j = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    segno.throw %self(%a) : i64
  }
  segno.yield %self : !k
}
segno.call %unknown(%x) to %j : !f
