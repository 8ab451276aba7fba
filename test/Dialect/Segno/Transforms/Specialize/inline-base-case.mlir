// All but a function's exits becomes a function, and what is left is copied to
// the recursive calls.
// RUN: %check-rule %s --segno-specialize=only=inline-base-case

// -----

// An exit of twelve ops.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 11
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
      func.call @work() : () -> ()  // REPEAT 11
      segno.throw %ret(%zero) : i64
    } else {
      segno.call %worker(%leaf) to %ret : !tree
    }
  }
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 11
    segno.throw %left(%zero) : i64
  } else {
    segno.call %worker(%leaf) to %left : !tree
  }
}
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 11
    segno.throw %ret(%zero) : i64
  } else {
    segno.call %worker(%leaf) to %ret : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// Two tests lead to the rest, which is a join with a parameter.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %n = func.call @next() : () -> i64
  %rest = segno.cont (%flag: i1) {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%flag) to %ret : !tree
    }
    segno.call %tree(%flag) to %left : !tree
  }
  segno.branch %leaf {
    %small = func.call @test(%n) : (i64) -> i1
    segno.branch %small {
      segno.throw %ret(%n) : i64
    } else {
      segno.throw %rest(%small) : i1
    }
  } else {
    segno.throw %rest(%leaf) : i1
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%worker = segno.lambda (%flag: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    %n = func.call @next() : () -> i64
    %rest = segno.cont (%passed: i1) {
      segno.call %worker(%passed) to %ret : !tree
    }
    segno.branch %flag {
      %small = func.call @test(%n) : (i64) -> i1
      segno.branch %small {
        segno.throw %ret(%n) : i64
      } else {
        segno.throw %rest(%small) : i1
      }
    } else {
      segno.throw %rest(%flag) : i1
    }
  }
  %n = func.call @next() : () -> i64
  %rest = segno.cont (%passed: i1) {
    segno.call %worker(%passed) to %left : !tree
  }
  segno.branch %flag {
    %small = func.call @test(%n) : (i64) -> i1
    segno.branch %small {
      segno.throw %left(%n) : i64
    } else {
      segno.throw %rest(%small) : i1
    }
  } else {
    segno.throw %rest(%flag) : i1
  }
}
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %n = func.call @next() : () -> i64
  %rest = segno.cont (%passed: i1) {
    segno.call %worker(%passed) to %ret : !tree
  }
  segno.branch %leaf {
    %small = func.call @test(%n) : (i64) -> i1
    segno.branch %small {
      segno.throw %ret(%n) : i64
    } else {
      segno.throw %rest(%small) : i1
    }
  } else {
    segno.throw %rest(%leaf) : i1
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// The recursion goes through another function, which has no exit.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %n = func.call @next() : () -> i64
  segno.branch %leaf {
    segno.throw %ret(%n) : i64
  } else {
    segno.call %forest(%leaf) to %ret : !tree
  }
}
%forest = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.call %forest(%leaf) to %ret : !tree
  }
  segno.call %tree(%leaf) to %left : !tree
}
// MAIN
segno.call %tree(%c) to %k : !tree
// BECOMES
%worker = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  segno.call %forest(%leaf) to %ret : !tree
}
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %n = func.call @next() : () -> i64
  segno.branch %leaf {
    segno.throw %ret(%n) : i64
  } else {
    segno.call %worker(%leaf) to %ret : !tree
  }
}
%forest = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %left = segno.cont (%a: i64) {
    segno.call %forest(%leaf) to %ret : !tree
  }
  %n = func.call @next() : () -> i64
  segno.branch %leaf {
    segno.throw %left(%n) : i64
  } else {
    segno.call %worker(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// One op more.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    func.call @work() : () -> ()  // REPEAT 12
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
    func.call @work() : () -> ()  // REPEAT 11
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

// The rest is no tail of the function: it goes on to a join.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %join = segno.cont (%r: i64) {
    func.call @work() : () -> ()
    segno.throw %ret(%r) : i64
  }
  %zero = arith.constant 0 : i64
  segno.branch %leaf {
    segno.throw %join(%zero) : i64
  } else {
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %join : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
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

// The short arm is an error, and so no exit.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  segno.branch %leaf {
    segno.unreachable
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

// The rest would need a variable of the function.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %zero = arith.constant 0 : i64
  %cell = segno.ref %zero : !cell
  segno.branch %leaf {
    segno.throw %ret(%zero) : i64
  } else {
    segno.set %cell, %zero : !cell
    %left = segno.cont (%a: i64) {
      segno.call %tree(%leaf) to %ret : !tree
    }
    segno.call %tree(%leaf) to %left : !tree
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree

// -----

// There are two calls, but neither follows the other.
%tree = segno.lambda (%leaf: i1, %ret: !k) : !tree {
  %n = func.call @next() : () -> i64
  segno.branch %leaf {
    segno.throw %ret(%n) : i64
  } else {
    %keeps = func.call @test(%n) : (i64) -> i1
    segno.branch %keeps {
      %left = segno.cont (%a: i64) {
        segno.throw %ret(%n) : i64
      }
      segno.call %tree(%leaf) to %left : !tree
    } else {
      segno.call %tree(%leaf) to %ret : !tree
    }
  }
}
// MAIN
segno.call %tree(%c) to %k : !tree
