// The specialiser's rule no-return, which needs a dialect with such a
// primitive.
// RUN: %check-rule %s --segno-specialize=only=no-return

// -----

// The rest of the term goes.
%never = scheme.primitive "exit"(%d)
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
%never = scheme.primitive "exit"(%d)
segno.unreachable

// -----

// This primitive may return.
%head = scheme.primitive "car"(%d)
segno.throw %k(%x) : i64

// -----

// It is done already.
%never = scheme.primitive "exit"(%d)
segno.unreachable
