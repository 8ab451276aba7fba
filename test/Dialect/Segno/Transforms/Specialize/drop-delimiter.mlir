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
