// (λx. x) M• → M
// RUN: %check-rule %s --segno-specialize=only=drop-delimiter

// -----

// The answer would be returned at once.
%id = segno.identity : !k
segno.delimit %id : !k {
  func.call @work() : () -> ()
  segno.call %unknown(%x) to %id : !f
}
// BECOMES
%id = segno.identity : !k
func.call @work() : () -> ()
segno.call %unknown(%x) to %id : !f

// -----

// Something else waits for the answer.
%id = segno.identity : !k
segno.delimit %k : !k {
  segno.call %unknown(%x) to %id : !f
}

// -----

// A direct function returns to the identity, but only until it is inlined.
%f = segno.lambda direct (%a: i64, %ret: !k) : !f {
  segno.delimit %ret : !k {
    %id = segno.identity : !k
    segno.call %unknown(%a) to %id : !f
  }
}
segno.call %f(%x) to %k : !f
