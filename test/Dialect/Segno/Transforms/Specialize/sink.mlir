// An allocation before a branch moves into the one arm that uses it.
// RUN: %check-rule %s --segno-specialize=only=sink

// -----

// Each kind, with those that only it uses, in their order.
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%resume = segno.resumption %j : !k -> !f
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.call %resume(%a) to %ret : !f
}
%g = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    func.call @keep(%f) : (!f) -> ()
    segno.call %self(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.branch %c {
  segno.throw %k(%x) : i64
} else {
  segno.call %g(%x) to %k : !f
}
// BECOMES
segno.branch %c {
  segno.throw %k(%x) : i64
} else {
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %k(%a) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  %f = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %resume(%a) to %ret : !f
  }
  %g = segno.letrec : !f {
    %self = segno.lambda (%a: i64, %ret: !k) : !f {
      func.call @keep(%f) : (!f) -> ()
      segno.call %self(%a) to %ret : !f
    }
    segno.yield %self : !f
  }
  segno.call %g(%x) to %k : !f
}

// -----

// Through two branches.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.branch %c {
  segno.branch %c {
    segno.throw %k(%x) : i64
  } else {
    segno.call %f(%x) to %k : !f
  }
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
segno.branch %c {
  segno.branch %c {
    segno.throw %k(%x) : i64
  } else {
    %f = segno.lambda (%a: i64, %ret: !k) : !f {
      func.call @work() : () -> ()
      segno.throw %ret(%a) : i64
    }
    segno.call %f(%x) to %k : !f
  }
} else {
  segno.throw %k(%y) : i64
}

// -----

// Both arms use it.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.call %f(%y) to %k : !f
}

// -----

// It is used before the branch.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
func.call @keep(%f) : (!f) -> ()
segno.branch %c {
  segno.call %f(%x) to %k : !f
} else {
  segno.throw %k(%y) : i64
}

// -----

// It is used by something that stays.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%a: i64) {
  segno.call %f(%a) to %k : !f
}
segno.branch %c {
  segno.call %f(%x) to %j : !f
} else {
  segno.throw %j(%y) : i64
}

// -----

// An op with an effect stays.
%v = func.call @next() : () -> i64
segno.branch %c {
  segno.throw %k(%v) : i64
} else {
  segno.throw %k(%y) : i64
}

// -----

// The use may be 32 levels down in the arm.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {  // REPEAT 32
    segno.call %f(%x) to %k : !f
  }  // REPEAT 32
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
segno.branch %c {
  %f = segno.lambda (%a: i64, %ret: !k) : !f {
    func.call @work() : () -> ()
    segno.throw %ret(%a) : i64
  }
  segno.delimit %k : !k {  // REPEAT 32
    segno.call %f(%x) to %k : !f
  }  // REPEAT 32
} else {
  segno.throw %k(%y) : i64
}

// -----

// One level more.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()
  segno.throw %ret(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {  // REPEAT 33
    segno.call %f(%x) to %k : !f
  }  // REPEAT 33
} else {
  segno.throw %k(%y) : i64
}
