// (λy k. k (J y)) V K → K (J V)•
// RUN: %check-rule %s --segno-specialize=only=beta-resume

// -----

// A call of a resumption.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.call %resume(%x) to %k : !f
// BECOMES
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.delimit %k : !k {
  segno.throw %j(%x) : i64
}

// -----

// The callee is not known.
segno.call %unknown(%x) to %k : !f

// -----

// The resumption is only an argument.
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
segno.call %d(%resume) to %id : !any

// -----

// The number of arguments is wrong.
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
segno.call %resume(%d, %d) to %id : !any

// -----

// A spread list has an unknown length.
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
segno.call spread %resume(%d) to %id : !any
