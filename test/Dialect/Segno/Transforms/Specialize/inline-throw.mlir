// As beta-let, by a copy. With beta-let off, one throw is enough to show it.
// RUN: %check-rule %s --segno-specialize=only=inline-throw

// -----

// A single term is copied anywhere.
%j = segno.cont (%a: i64) {
  segno.call %unknown(%a) to %k : !f
}
segno.throw %j(%x) : i64
// BECOMES
%j = segno.cont (%a: i64) {
  segno.call %unknown(%a) to %k : !f
}
segno.call %unknown(%x) to %k : !f

// -----

// Two ops are not.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.throw %j(%x) : i64

// -----

// Thirty are copied to learn a function that they call.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%g: !f) {
  func.call @work() : () -> ()  // REPEAT 29
  segno.call %g(%x) to %k : !f
}
segno.throw %j(%known) : !f
// BECOMES
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%g: !f) {
  func.call @work() : () -> ()  // REPEAT 29
  segno.call %g(%x) to %k : !f
}
func.call @work() : () -> ()  // REPEAT 29
segno.call %known(%x) to %k : !f

// -----

// One op more.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%g: !f) {
  func.call @work() : () -> ()  // REPEAT 30
  segno.call %g(%x) to %k : !f
}
segno.throw %j(%known) : !f

// -----

// The argument is not known.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%g: !f) {
  func.call @work() : () -> ()
  segno.call %g(%x) to %k : !f
}
segno.throw %j(%unknown) : !f

// -----

// Thirty are copied under a delimiter, to save a native call.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 29
  segno.throw %id(%a) : i64
}
segno.delimit %k : !k {
  segno.throw %j(%x) : i64
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 29
  segno.throw %id(%a) : i64
}
segno.delimit %k : !k {
  func.call @work() : () -> ()  // REPEAT 29
  segno.throw %id(%x) : i64
}

// -----

// One op more.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 30
  segno.throw %id(%a) : i64
}
segno.delimit %k : !k {
  segno.throw %j(%x) : i64
}

// -----

// A loop is not unrolled.
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    segno.throw %self(%a) : i64
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64
