// A call gets its own copy of a recursive function, in which a parameter is the
// known function that the call passes.
// RUN: %check-rule %s --segno-specialize=only=specialize-call

// -----

// A local function of 120 ops.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    func.call @work() : () -> ()  // REPEAT 116
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk
// BECOMES
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    func.call @work() : () -> ()  // REPEAT 116
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
%copy = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    func.call @work() : () -> ()  // REPEAT 116
    %j = segno.cont (%m: i64) {
      segno.call %self(%known, %m) to %ret : !walk
    }
    segno.call %known(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %copy(%known, %x) to %k : !walk

// -----

// One op more.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    func.call @work() : () -> ()  // REPEAT 117
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk

// -----

// A static function, and a resumption.
%walk = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
  %j = segno.cont (%m: i64) {
    segno.call %walk(%g, %m) to %ret : !walk
  }
  segno.call %g(%n) to %j : !f
}
// MAIN
%known = segno.resumption %k : !k -> !f
segno.call %walk(%known, %x) to %k : !walk
// BECOMES
%walk = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
  %j = segno.cont (%m: i64) {
    segno.call %walk(%g, %m) to %ret : !walk
  }
  segno.call %g(%n) to %j : !f
}
// MAIN
%known = segno.resumption %k : !k -> !f
%copy = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    %j = segno.cont (%m: i64) {
      segno.call %self(%known, %m) to %ret : !walk
    }
    segno.call %known(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %copy(%known, %x) to %k : !walk

// -----

// The argument is not known.
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%unknown, %x) to %k : !walk

// -----

// The parameter is not called.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %unknown(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk

// -----

// The recursion passes another function.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    %j = segno.cont (%m: i64) {
      segno.call %self(%unknown, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk

// -----

// The function escapes from its body, to callers that may pass another.
%global = segno.ref : !segno.ref<!walk>
// MAIN
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    segno.set %global, %self : !segno.ref<!walk>
    %j = segno.cont (%m: i64) {
      segno.call %self(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk

// -----

// The letrec has a second member.
%known = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%walk = segno.letrec : !walk {
  %self = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    %j = segno.cont (%m: i64) {
      segno.call %other(%g, %m) to %ret : !walk
    }
    segno.call %g(%n) to %j : !f
  }
  %other = segno.lambda (%g: !f, %n: i64, %ret: !k) : !walk {
    segno.call %self(%g, %n) to %ret : !walk
  }
  segno.yield %self : !walk
}
segno.call %walk(%known, %x) to %k : !walk
