// f = λx k. … f V k … → f = λx k. letrec j = λx. … j V … in j x
// RUN: %check-rule %s --segno-specialize=only=loopify

// -----

// A static function.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  %stop = func.call @test(%a) : (i64) -> i1
  segno.branch %stop {
    segno.throw %ret(%a) : i64
  } else {
    %b = func.call @next() : () -> i64
    segno.call %f(%b) to %ret : !f
  }
}
// MAIN
segno.call %f(%x) to %k : !f
// BECOMES
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  %loop = segno.letrec : !k {
    %again = segno.cont (%n: i64) {
      %stop = func.call @test(%n) : (i64) -> i1
      segno.branch %stop {
        segno.throw %ret(%n) : i64
      } else {
        %b = func.call @next() : () -> i64
        segno.throw %again(%b) : i64
      }
    }
    segno.yield %again : !k
  }
  segno.throw %loop(%a) : i64
}
// MAIN
segno.call %f(%x) to %k : !f

// -----

// A local function, which may escape from outside its body.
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
func.call @keep(%f) : (!f) -> ()
segno.call %f(%x) to %k : !f
// BECOMES
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    %loop = segno.letrec : !k {
      %again = segno.cont (%n: i64) {
        %stop = func.call @test(%n) : (i64) -> i1
        segno.branch %stop {
          segno.throw %ret(%n) : i64
        } else {
          %b = func.call @next() : () -> i64
          segno.throw %again(%b) : i64
        }
      }
      segno.yield %again : !k
    }
    segno.throw %loop(%a) : i64
  }
  segno.yield %self : !f
}
func.call @keep(%f) : (!f) -> ()
segno.call %f(%x) to %k : !f

// -----

// One call of itself is not a tail call.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  %j = segno.cont (%b: i64) {
    segno.call %f(%b) to %ret : !f
  }
  segno.call %f(%a) to %j : !f
}
// MAIN
segno.call %f(%x) to %k : !f

// -----

// It escapes from its body.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @keep(%f) : (!f) -> ()
  segno.call %f(%a) to %ret : !f
}
// MAIN
segno.call %f(%x) to %k : !f

// -----

// It calls itself with the wrong number of arguments.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.call %f(%a, %a) to %ret : !any
}
// MAIN
%id = segno.identity : !segno.cont<!any>
segno.call %f(%d) to %id : !any

// -----

// It is not recursive.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
// MAIN
segno.call %f(%x) to %k : !f
