// let f = λx k. M in … f V K … f W K … → let j = λx. M[k := K] in … j V … j W …
// RUN: %check-rule %s --segno-specialize=only=contify

// -----

// Both calls return to k.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %k : !f
}
// BECOMES
%f = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %f(%x) : i64
} else {
  segno.throw %f(%y) : i64
}

// -----

// The new continuation stands after K, if that comes later.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.call %f(%x) to %j : !f
} else {
  segno.call %f(%y) to %j : !f
}
// BECOMES
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%f = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %j(%a) : i64
}
segno.branch %c {
  segno.throw %f(%x) : i64
} else {
  segno.throw %f(%y) : i64
}

// -----

// So a static function moves into its caller.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
// MAIN
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %k : !f
}
// BECOMES
%f = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %f(%x) : i64
} else {
  segno.throw %f(%y) : i64
}

// -----

// The calls return to different places.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %j : !f
}

// -----

// The function escapes.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
func.call @keep(%f) : (!f) -> ()
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %k : !f
}

// -----

// One call has the wrong number of arguments.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.throw %ret(%a) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.branch %c {
  segno.call %f(%d) to %id : !any
} else {
  segno.call %f(%d, %d) to %id : !any
}

// -----

// A single call is beta-v's.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.call %f(%x) to %k : !f

// -----

// K is a later loop, which has no place after it in its letrec.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    segno.branch %c {
      segno.call %f(%x) to %self : !f
    } else {
      segno.call %f(%y) to %self : !f
    }
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64
