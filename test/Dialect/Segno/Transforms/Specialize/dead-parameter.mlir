// A parameter goes if it is unused, or only handed back to itself.
// RUN: %check-rule %s --segno-specialize=only=dead-parameter

// -----

// Of a continuation.
%j = segno.cont (%a: i64, %b: i64) {
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %j(%x, %y) : i64, i64
} else {
  segno.throw %j(%y, %x) : i64, i64
}
// BECOMES
%j = segno.cont (%a: i64) {
  segno.throw %k(%a) : i64
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.throw %j(%y) : i64
}

// -----

// Of a recursive function, whose type changes under both its names.
%f = segno.letrec : !segno.fn<(i64, i64) -> i64> {
  %self = segno.lambda (%unused: i64, %a: i64, %ret: !k) : !segno.fn<(i64, i64) -> i64> {
    %stop = func.call @test(%a) : (i64) -> i1
    segno.branch %stop {
      segno.throw %ret(%a) : i64
    } else {
      %b = func.call @next() : () -> i64
      segno.call %self(%unused, %b) to %ret : !segno.fn<(i64, i64) -> i64>
    }
  }
  segno.yield %self : !segno.fn<(i64, i64) -> i64>
}
segno.call %f(%y, %x) to %k : !segno.fn<(i64, i64) -> i64>
// BECOMES
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    %stop = func.call @test(%a) : (i64) -> i1
    segno.branch %stop {
      segno.throw %ret(%a) : i64
    } else {
      %b = func.call @next() : () -> i64
      segno.call %self(%b) to %ret : !f
    }
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f

// -----

// It is used.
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

// It is handed back in the place of one that is used.
%loop = segno.letrec : !segno.cont<i64, i64> {
  %self = segno.cont (%a: i64, %b: i64) {
    segno.branch %c {
      segno.throw %self(%b, %b) : i64, i64
    } else {
      segno.throw %k(%a) : i64
    }
  }
  segno.yield %self : !segno.cont<i64, i64>
}
segno.throw %loop(%x, %y) : i64, i64

// -----

// A call will pass a value to the continuation.
%j = segno.cont (%a: i64) {
  segno.throw %k(%y) : i64
}
segno.call %unknown(%x) to %j : !f

// -----

// The function escapes.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%y) : i64
}
func.call @keep(%f) : (!f) -> ()
segno.call %f(%x) to %k : !f
