// A small function is copied, once, to the calls in its recursion that are not
// tail calls.
// RUN: %check-rule %s --segno-specialize=only=unroll-recursion

// -----

// The recursion branches, and the copies have sixty ops.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      %right = segno.cont (%b: i64) {
        func.call @work() : () -> ()  // REPEAT 23
        segno.throw %ret(%b) : i64
      }
      segno.call %tree(%leaf) to %right : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      %right = segno.cont (%b: i64) {
        func.call @work() : () -> ()  // REPEAT 23
        segno.throw %ret(%b) : i64
      }
      %zero2 = arith.constant 0 : i64
      segno.branch %leaf {
        segno.throw %right(%zero2) : i64
      } else {
        %left2 = segno.cont (%a2: i64) {
          %right2 = segno.cont (%b2: i64) {
            func.call @work() : () -> ()  // REPEAT 23
            segno.throw %right(%b2) : i64
          }
          segno.call %tree(%leaf) to %right2 : !tree
        }
        segno.call %tree(%leaf) to %left2 : !tree
      }
    }
    %zero2 = arith.constant 0 : i64
    segno.branch %leaf {
      segno.throw %left(%zero2) : i64
    } else {
      %left2 = segno.cont (%a2: i64) {
        %right2 = segno.cont (%b2: i64) {
          func.call @work() : () -> ()  // REPEAT 23
          segno.throw %left(%b2) : i64
        }
        segno.call %tree(%leaf) to %right2 : !tree
      }
      segno.call %tree(%leaf) to %left2 : !tree
    }
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// One op more.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      %right = segno.cont (%b: i64) {
        func.call @work() : () -> ()  // REPEAT 24
        segno.throw %ret(%b) : i64
      }
      segno.call %tree(%leaf) to %right : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// It does not branch, and the copy has twelve.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 8
    segno.throw %ret(%a) : i64
  }
  segno.call %tree(%leaf) to %left : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 8
    segno.throw %ret(%a) : i64
  }
  %left2 = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 8
    segno.throw %left(%a) : i64
  }
  segno.call %tree(%leaf) to %left2 : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// One op more.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 9
    segno.throw %ret(%a) : i64
  }
  segno.call %tree(%leaf) to %left : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// In a mutual recursion, the tail call gets no copy.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.throw %ret(%a) : i64
  }
  segno.call %other(%leaf) to %left : !tree
}
%other = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  func.call @work() : () -> ()
  segno.call %tree(%leaf) to %ret : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.throw %ret(%a) : i64
  }
  func.call @work() : () -> ()
  segno.call %tree(%leaf) to %left : !tree
}
%other = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  func.call @work() : () -> ()
  segno.call %tree(%leaf) to %ret : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// The function captures.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %resume = segno.resumption %ret : !k -> !f
  func.call @keep(%resume) : (!f) -> ()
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
