// f = λx. λs. M → g = λx s. M, with λx. λs. g x s for each use of f.
// RUN: %check-rule %s --segno-specialize=only=uncurry

// -----

// A static function. What is left of it may have thirty ops.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  func.call @work() : () -> ()  // REPEAT 26
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  segno.throw %ret(%step) : !f
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried
// BECOMES
%worker = segno.lambda (%n: i64, %s: i64, %out: !k) : !segno.fn<(i64, i64) -> i64> {
  %apply = segno.cont (%g: !f) {
    segno.call %g(%s) to %out : !f
  }
  %f = segno.lambda (%m: i64, %ret: !segno.cont<!f>) : !curried {
    func.call @work() : () -> ()  // REPEAT 26
    %step = segno.lambda (%t: i64, %last: !k) : !f {
      segno.call %worker(%m, %t) to %last : !segno.fn<(i64, i64) -> i64>
    }
    segno.throw %ret(%step) : !f
  }
  segno.call %f(%n) to %apply : !curried
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
%f = segno.lambda (%m: i64, %ret: !segno.cont<!f>) : !curried {
  func.call @work() : () -> ()  // REPEAT 26
  %step = segno.lambda (%t: i64, %last: !k) : !f {
    segno.call %worker(%m, %t) to %last : !segno.fn<(i64, i64) -> i64>
  }
  segno.throw %ret(%step) : !f
}
segno.call %f(%x) to %start : !curried

// -----

// One op more.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  func.call @work() : () -> ()  // REPEAT 27
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  segno.throw %ret(%step) : !f
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried

// -----

// A loop that returns its function to a delimiter, as state passing by shift
// does.
%id = segno.identity : !segno.cont<!f>
%loop = segno.letrec : !k {
  %self = segno.cont (%n: i64) {
    %step = segno.lambda (%s: i64, %out: !k) : !f {
      %apply = segno.cont (%g: !f) {
        segno.call %g(%s) to %out : !f
      }
      segno.delimit %apply : !segno.cont<!f> {
        segno.throw %self(%n) : i64
      }
    }
    segno.throw %id(%step) : !f
  }
  segno.yield %self : !k
}
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.delimit %start : !segno.cont<!f> {
  segno.throw %loop(%x) : i64
}
// BECOMES
%id = segno.identity : !segno.cont<!f>
%worker = segno.letrec : !segno.fn<(i64, i64) -> i64> {
  %self = segno.lambda (%n: i64, %s: i64, %out: !k) : !segno.fn<(i64, i64) -> i64> {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.delimit %apply : !segno.cont<!f> {
      %copy = segno.cont (%m: i64) {
        %step = segno.lambda (%t: i64, %last: !k) : !f {
          segno.call %self(%m, %t) to %last : !segno.fn<(i64, i64) -> i64>
        }
        segno.throw %id(%step) : !f
      }
      segno.throw %copy(%n) : i64
    }
  }
  segno.yield %self : !segno.fn<(i64, i64) -> i64>
}
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.delimit %start : !segno.cont<!f> {
  %copy = segno.cont (%m: i64) {
    %step = segno.lambda (%t: i64, %last: !k) : !f {
      segno.call %worker(%m, %t) to %last : !segno.fn<(i64, i64) -> i64>
    }
    segno.throw %id(%step) : !f
  }
  segno.throw %copy(%x) : i64
}

// -----

// The letrec has a second member.
%id = segno.identity : !segno.cont<!f>
%loop = segno.letrec : !k {
  %self = segno.cont (%n: i64) {
    %step = segno.lambda (%s: i64, %out: !k) : !f {
      %apply = segno.cont (%g: !f) {
        segno.call %g(%s) to %out : !f
      }
      segno.delimit %apply : !segno.cont<!f> {
        segno.throw %self(%n) : i64
      }
    }
    segno.throw %id(%step) : !f
  }
  %other = segno.cont (%n: i64) {
    segno.throw %self(%n) : i64
  }
  segno.yield %other : !k
}
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.delimit %start : !segno.cont<!f> {
  segno.throw %loop(%x) : i64
}

// -----

// No caller applies the result at once.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %store = segno.cont (%g: !f) {
      func.call @keep(%g) : (!f) -> ()
      segno.throw %out(%s) : i64
    }
    segno.call %f(%n) to %store : !curried
  }
  segno.throw %ret(%step) : !f
}
// MAIN
%store = segno.cont (%g: !f) {
  func.call @keep(%g) : (!f) -> ()
  segno.throw %k(%x) : i64
}
segno.call %f(%x) to %store : !curried

// -----

// The function escapes.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  segno.throw %ret(%step) : !f
}
segno.export "f" = %f : !curried
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried

// -----

// It is not recursive, so inlining will do.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    segno.throw %out(%s) : i64
  }
  segno.throw %ret(%step) : !f
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried

// -----

// It also calls itself outside the returned function.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  %stop = func.call @test(%n) : (i64) -> i1
  segno.branch %stop {
    segno.throw %ret(%step) : !f
  } else {
    segno.call %f(%n) to %ret : !curried
  }
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried

// -----

// The inner function is not only returned.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  func.call @keep(%step) : (!f) -> ()
  segno.throw %ret(%step) : !f
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried

// -----

// The inner function has a rest parameter.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  %step = segno.lambda rest (%s: !any, %out: !segno.cont<!any>) : !any {
    %apply = segno.cont (%g: !any) {
      segno.call %g(%s) to %out : !any
    }
    segno.call %f(%a) to %apply : !any
  }
  segno.throw %ret(%step) : !any
}
// MAIN
%id = segno.identity : !segno.cont<!any>
segno.call %f(%d) to %id : !any

// -----

// The inner function uses a continuation of the outer, which cannot be an
// argument.
%f = segno.lambda (%n: i64, %ret: !segno.cont<!f>) : !curried {
  %step = segno.lambda (%s: i64, %out: !k) : !f {
    %resume = segno.resumption %ret : !segno.cont<!f> -> !higher
    %apply = segno.cont (%g: !f) {
      segno.call %g(%s) to %out : !f
    }
    segno.call %f(%n) to %apply : !curried
  }
  segno.throw %ret(%step) : !f
}
// MAIN
%start = segno.cont (%g: !f) {
  segno.call %g(%y) to %k : !f
}
segno.call %f(%x) to %start : !curried
