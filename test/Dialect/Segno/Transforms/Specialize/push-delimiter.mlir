// K M• → M, with K around each term that leaves M.
// RUN: %check-rule %s --segno-specialize=only=push-delimiter

// -----

// Past a primitive, and then K ((λx. x) V)• → K V.
%id = segno.identity : !k
segno.delimit %k : !k {
  func.call @work() : () -> ()
  segno.throw %id(%x) : i64
}
// BECOMES
%id = segno.identity : !k
func.call @work() : () -> ()
segno.throw %k(%x) : i64

// -----

// Into the arms. Only the call needs a delimiter.
%id = segno.identity : !k
segno.delimit %k : !k {
  segno.branch %c {
    segno.call %unknown(%x) to %id : !f
  } else {
    segno.throw %id(%y) : i64
  }
}
// BECOMES
%id = segno.identity : !k
segno.branch %c {
  segno.delimit %k : !k {
    segno.call %unknown(%x) to %id : !f
  }
} else {
  segno.throw %k(%y) : i64
}

// -----

// Into a join.
%id = segno.identity : !k
segno.delimit %k : !k {
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
  segno.branch %c {
    segno.throw %j(%x) : i64
  } else {
    segno.throw %j(%y) : i64
  }
}
// BECOMES
%id = segno.identity : !k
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

// Into a loop.
%id = segno.identity : !k
segno.delimit %k : !k {
  %loop = segno.letrec : !k {
    %self = segno.cont (%a: i64) {
      segno.branch %c {
        segno.throw %self(%a) : i64
      } else {
        segno.throw %id(%a) : i64
      }
    }
    segno.yield %self : !k
  }
  segno.throw %loop(%x) : i64
}
// BECOMES
%id = segno.identity : !k
%loop = segno.letrec : !k {
  %self = segno.cont (%a: i64) {
    segno.branch %c {
      segno.throw %self(%a) : i64
    } else {
      segno.throw %k(%a) : i64
    }
  }
  segno.yield %self : !k
}
segno.throw %loop(%x) : i64

// -----

// Not into a join that a call may capture: it must still end at the delimiter.
%id = segno.identity : !k
segno.delimit %k : !k {
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
  segno.branch %c {
    segno.call %unknown(%x) to %j : !f
  } else {
    segno.throw %j(%y) : i64
  }
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.call %unknown(%x) to %j : !f
  }
} else {
  segno.delimit %k : !k {
    segno.throw %j(%y) : i64
  }
}

// -----

// Nor into one that has a resumption.
%id = segno.identity : !k
segno.delimit %k : !k {
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  func.call @keep(%resume) : (!f) -> ()
  segno.throw %j(%y) : i64
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%resume = segno.resumption %j : !k -> !f
func.call @keep(%resume) : (!f) -> ()
segno.delimit %k : !k {
  segno.throw %j(%y) : i64
}

// -----

// Nor into one that a captured join throws to.
%id = segno.identity : !k
segno.delimit %k : !k {
  %last = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
  %j = segno.cont (%a: i64) {
    segno.throw %last(%a) : i64
  }
  segno.branch %c {
    segno.call %unknown(%x) to %j : !f
  } else {
    segno.throw %last(%y) : i64
  }
}
// BECOMES
%id = segno.identity : !k
%last = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%j = segno.cont (%a: i64) {
  segno.throw %last(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.call %unknown(%x) to %j : !f
  }
} else {
  segno.delimit %k : !k {
    segno.throw %last(%y) : i64
  }
}

// -----

// Into a join that only waits for an inner delimiter.
%id = segno.identity : !k
segno.delimit %k : !k {
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
  segno.delimit %j : !k {
    segno.call %unknown(%x) to %id : !f
  }
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.delimit %j : !k {
  segno.call %unknown(%x) to %id : !f
}

// -----

// K (J M•)• → (λx. K (J x)•) M•, where J is from outside.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.delimit %k : !k {
  segno.delimit %j : !k {
    segno.call %unknown(%x) to %id : !f
  }
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%both = segno.cont (%a: i64) {
  segno.delimit %k : !k {
    segno.throw %j(%a) : i64
  }
}
segno.delimit %both : !k {
  segno.call %unknown(%x) to %id : !f
}

// -----

// K ((λx. x) M•)• → K M•
%id = segno.identity : !k
segno.delimit %k : !k {
  segno.delimit %id : !k {
    segno.call %unknown(%x) to %id : !f
  }
}
// BECOMES
%id = segno.identity : !k
segno.delimit %k : !k {
  segno.call %unknown(%x) to %id : !f
}

// -----

// The body is one call.
%id = segno.identity : !k
segno.delimit %k : !k {
  segno.call %unknown(%x) to %id : !f
}

// -----

// The body is one throw to a continuation from outside.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.delimit %k : !k {
  segno.throw %j(%x) : i64
}

// -----

// The answer has another type than K takes.
%id = segno.identity : !segno.cont<i1>
segno.delimit %k : !k {
  segno.throw %id(%c) : i1
}
