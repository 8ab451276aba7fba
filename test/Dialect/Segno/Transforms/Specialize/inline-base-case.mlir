// The recursive arm becomes a function, and the rest is copied to the recursive
// calls.
// RUN: %check-rule %s --segno-specialize=only=inline-base-case

// -----

// A base case of six ops.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 5
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %ret : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%worker = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    %zero = arith.constant 0 : i64
    segno.branch %leaf {
      func.call @work() : () -> ()  // REPEAT 5
      segno.throw %ret(%zero) : i64
    } else {
      segno.call %worker(%leaf) to %ret : !tree
    }
  }
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 5
    segno.throw %left(%zero) : i64
  } else {
    segno.call %worker(%leaf) to %left : !tree
  }
}
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 5
    segno.throw %ret(%zero) : i64
  } else {
    segno.call %worker(%leaf) to %ret : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// One op more.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 6
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %ret : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// The ops before the branch count too.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  func.call @work() : () -> ()
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 5
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %ret : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// An op before the branch has a region.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.throw %ret(%a) : i64
  }
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    segno.branch %leaf {
      segno.call %tree(%leaf) to %left : !tree
    } else {
      segno.call %tree(%leaf) to %ret : !tree
    }
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// The body does not branch.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.call %tree(%leaf) to %ret : !tree
  }
  segno.call %tree(%leaf) to %left : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// Both arms are recursive.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  segno.branch %leaf {
    segno.call %tree(%leaf) to %ret : !tree
  } else {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %ret : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// There is one call.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      func.call @work() : () -> ()
      segno.throw %ret(%a) : i64
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// All are tail calls.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    segno.branch %leaf {
      segno.call %tree(%leaf) to %ret : !tree
    } else {
      segno.call %tree(%leaf) to %ret : !tree
    }
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// The function is unroll-recursion's.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      %right = segno.cont (%b: i64) {
        segno.throw %ret(%b) : i64
      }
      segno.call %tree(%leaf) to %right : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree
