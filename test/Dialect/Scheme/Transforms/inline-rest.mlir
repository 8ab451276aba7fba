// The specialiser's rule inline-rest, which needs a dialect with lists. The
// further arguments become a list, and the body is copied.
// RUN: %check-rule %s --segno-specialize=only=inline-rest

// -----

// Sixty ops, in code that may run often.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  func.call @work() : () -> ()  // REPEAT 57
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%e = scheme.primitive "cdr"(%d)
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %f(%d, %d, %e) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64
// BECOMES
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  func.call @work() : () -> ()  // REPEAT 57
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%e = scheme.primitive "cdr"(%d)
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  %null = scheme.constant #scheme.null
  %tail = scheme.primitive "cons"(%e, %null)
  %list = scheme.primitive "cons"(%d, %tail)
  func.call @work() : () -> ()  // REPEAT 57
  %head = scheme.primitive "car"(%list)
  segno.throw %id(%head) : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// One op more.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  func.call @work() : () -> ()  // REPEAT 58
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %f(%d, %d) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// There is no further argument.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %f(%d) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64
// BECOMES
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  %null = scheme.constant #scheme.null
  %head = scheme.primitive "car"(%null)
  segno.throw %id(%head) : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// A required argument is missing.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %f() to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// A spread list has an unknown length.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call spread %f(%d, %d) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// The call runs once.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.call %f(%d, %d) to %id : !any

// -----

// The function is recursive.
%f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
  %pair = scheme.primitive "cons"(%f, %f)
  %head = scheme.primitive "car"(%more)
  segno.throw %ret(%head) : !any
}
// MAIN
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %f(%d, %d) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64

// -----

// The call is outside the letrec of the function.
%g = segno.letrec : !any {
  %f = segno.lambda rest (%a: !any, %more: !any, %ret: !segno.cont<!any>) : !any {
    %head = scheme.primitive "car"(%more)
    segno.throw %ret(%head) : !any
  }
  segno.yield %f : !any
}
%id = segno.identity : !segno.cont<!any>
%often = segno.lambda (%b: i64, %out: !k) : !f {
  segno.call %g(%d, %d) to %id : !any
}
func.call @keep(%often) : (!f) -> ()
segno.throw %k(%x) : i64
