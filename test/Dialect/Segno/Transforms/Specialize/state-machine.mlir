// A local cell of known functions becomes a cell for their number, and one
// for each of their variables. A call runs a copy, which makes its constants
// and identities again.
// RUN: %check-rule %s --segno-specialize=only=state-machine

// -----

// One state, of 480 ops with the throw to it.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 477
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  segno.set %cell, %resume : !segno.ref<!f>
  %g = segno.get %cell : !segno.ref<!f>
  segno.call %g(%x) to %k : !f
} else {
  segno.unreachable
}
// BECOMES
%id = segno.identity : !k
%state = segno.ref : !cell
%slot = segno.ref : !cell
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    func.call @work() : () -> ()  // REPEAT 477
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  %zero = arith.constant 0 : i64
  segno.set %state, %zero : !cell
  segno.set %slot, %v : !cell
  %now = segno.get %state : !cell
  %saved = segno.get %slot : !cell
  segno.delimit %k : !k {
    %copy = segno.letrec : !k {
      %self = segno.cont (%a: i64) {
        %again = segno.identity : !k
        func.call @work() : () -> ()  // REPEAT 477
        %sum = arith.addi %a, %saved : i64
        segno.throw %again(%sum) : i64
      }
      segno.yield %self : !k
    }
    segno.throw %copy(%x) : i64
  }
} else {
  segno.unreachable
}

// -----

// One op more.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 478
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// Each call needs a copy, and two are too large.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()  // REPEAT 238
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.branch %c {
  segno.call %g(%x) to %k : !f
} else {
  segno.call %g(%y) to %k : !f
}

// -----

// The call can name the lambda, which so needs no copy and no slot.
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%v) : i64
}
segno.set %cell, %f : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f
// BECOMES
%state = segno.ref : !cell
%v = func.call @next() : () -> i64
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%v) : i64
}
%zero = arith.constant 0 : i64
segno.set %state, %zero : !cell
%now = segno.get %state : !cell
segno.call %f(%x) to %k : !f

// -----

// Two states. The later write gets the lower number.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%first = segno.resumption %other : !k -> !f
segno.set %cell, %first : !segno.ref<!f>
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  segno.set %cell, %resume : !segno.ref<!f>
  %g = segno.get %cell : !segno.ref<!f>
  segno.call %g(%x) to %k : !f
} else {
  segno.unreachable
}
// BECOMES
%id = segno.identity : !k
%state = segno.ref : !cell
%slot = segno.ref : !cell
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%first = segno.resumption %other : !k -> !f
%one = arith.constant 1 : i64
segno.set %state, %one : !cell
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  %zero = arith.constant 0 : i64
  segno.set %state, %zero : !cell
  segno.set %slot, %v : !cell
  %now = segno.get %state : !cell
  %saved = segno.get %slot : !cell
  %wanted = arith.constant 0 : i64
  %is = arith.cmpi eq, %now, %wanted : i64
  segno.branch %is {
    segno.delimit %k : !k {
      %copy = segno.letrec : !k {
        %self = segno.cont (%a: i64) {
          %again = segno.identity : !k
          %sum = arith.addi %a, %saved : i64
          segno.throw %again(%sum) : i64
        }
        segno.yield %self : !k
      }
      segno.throw %copy(%x) : i64
    }
  } else {
    segno.delimit %k : !k {
      %copy = segno.letrec : !k {
        %self = segno.cont (%a: i64) {
          %again = segno.identity : !k
          func.call @work() : () -> ()
          segno.throw %again(%a) : i64
        }
        segno.yield %self : !k
      }
      segno.throw %copy(%x) : i64
    }
  }
} else {
  segno.unreachable
}

// -----

// The slots are read where the cell was, before a later write.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  segno.set %cell, %resume : !segno.ref<!f>
  %g = segno.get %cell : !segno.ref<!f>
  segno.set %cell, %resume : !segno.ref<!f>
  segno.call %g(%x) to %k : !f
} else {
  segno.unreachable
}
// BECOMES
%id = segno.identity : !k
%state = segno.ref : !cell
%slot = segno.ref : !cell
segno.branch %c {
  %v = func.call @next() : () -> i64
  %j = segno.cont (%a: i64) {
    %sum = arith.addi %a, %v : i64
    segno.throw %id(%sum) : i64
  }
  %resume = segno.resumption %j : !k -> !f
  %one = arith.constant 1 : i64
  segno.set %state, %one : !cell
  segno.set %slot, %v : !cell
  %now = segno.get %state : !cell
  %saved = segno.get %slot : !cell
  %zero = arith.constant 0 : i64
  segno.set %state, %zero : !cell
  segno.set %slot, %v : !cell
  %wanted = arith.constant 0 : i64
  %is = arith.cmpi eq, %now, %wanted : i64
  segno.branch %is {
    segno.delimit %k : !k {
      %copy = segno.letrec : !k {
        %self = segno.cont (%a: i64) {
          %again = segno.identity : !k
          %sum = arith.addi %a, %saved : i64
          segno.throw %again(%sum) : i64
        }
        segno.yield %self : !k
      }
      segno.throw %copy(%x) : i64
    }
  } else {
    segno.delimit %k : !k {
      %copy = segno.letrec : !k {
        %self = segno.cont (%a: i64) {
          %again = segno.identity : !k
          %sum = arith.addi %a, %saved : i64
          segno.throw %again(%sum) : i64
        }
        segno.yield %self : !k
      }
      segno.throw %copy(%x) : i64
    }
  }
} else {
  segno.unreachable
}

// -----

// A constant and a lambda. The test gets a slot, the check goes, and the state
// that has no use for the variable clears its slot.
%no = scheme.constant false
%cell = segno.ref %no : !segno.ref<!any>
%id = segno.identity : !segno.cont<!any>
segno.branch %c {
  %v = scheme.primitive "car"(%d)
  %f = segno.lambda (%ret: !segno.cont<!any>) : !any {
    segno.throw %ret(%v) : !any
  }
  segno.set %cell, %f : !segno.ref<!any>
  segno.throw %k(%x) : i64
} else {
  %g = segno.get %cell : !segno.ref<!any>
  %name = scheme.constant #scheme.symbol<"g">
  %checked = scheme.primitive "%defined"(%g, %name)
  %isSet = scheme.truth %checked
  segno.branch %isSet {
    segno.call %checked() to %id : !any
  } else {
    segno.throw %k(%y) : i64
  }
}
// BECOMES
%no = scheme.constant false
%state = segno.ref : !cell
%slot = segno.ref : !segno.ref<!any>
%answer = segno.ref : !segno.ref<i1>
%one = arith.constant 1 : i64
segno.set %state, %one : !cell
%nothing = ub.poison : !any
segno.set %slot, %nothing : !segno.ref<!any>
%false = arith.constant false
segno.set %answer, %false : !segno.ref<i1>
%id = segno.identity : !segno.cont<!any>
segno.branch %c {
  %v = scheme.primitive "car"(%d)
  %f = segno.lambda (%ret: !segno.cont<!any>) : !any {
    segno.throw %ret(%v) : !any
  }
  %zero = arith.constant 0 : i64
  segno.set %state, %zero : !cell
  segno.set %slot, %v : !segno.ref<!any>
  %true = arith.constant true
  segno.set %answer, %true : !segno.ref<i1>
  segno.throw %k(%x) : i64
} else {
  %isSet = segno.get %answer : !segno.ref<i1>
  %now = segno.get %state : !cell
  %saved = segno.get %slot : !segno.ref<!any>
  %name = scheme.constant #scheme.symbol<"g">
  segno.branch %isSet {
    %wanted = arith.constant 0 : i64
    %is = arith.cmpi eq, %now, %wanted : i64
    segno.branch %is {
      %copy = segno.lambda (%ret: !segno.cont<!any>) : !any {
        segno.throw %ret(%saved) : !any
      }
      segno.call %copy() to %id : !any
    } else {
      %again = scheme.constant false
      %never = segno.cont (%r: !any) {
        segno.unreachable
      }
      segno.call %again() to %never : !any
    }
  } else {
    segno.throw %k(%y) : i64
  }
}

// -----

// The initial value is not known.
%id = segno.identity : !k
%cell = segno.ref %unknown : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// The cell is global.
%cell = segno.ref : !segno.ref<!f>
// MAIN
%id = segno.identity : !k
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// A dynamic cell may be read before it is set, which is an error.
%cell = segno.ref : !segno.ref<!any>
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
%g = segno.get %cell : !segno.ref<!any>
segno.set %cell, %resume : !segno.ref<!any>
segno.call %g(%d) to %id : !any

// -----

// The call passes the continuation too many values.
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
%cell = segno.ref %resume : !segno.ref<!any>
%g = segno.get %cell : !segno.ref<!any>
segno.call %g(%d, %d) to %id : !any

// -----

// A test must not tell one closure from another.
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
%cell = segno.ref %resume : !segno.ref<!any>
%g = segno.get %cell : !segno.ref<!any>
%same = scheme.primitive "eq?"(%g, %resume)
segno.call %g(%same) to %id : !any

// -----

// The cell escapes.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%holder = segno.ref %cell : !segno.ref<!segno.ref<!f>>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// Nothing writes it.
%cell = segno.ref : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// It also holds a function that is not known.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
segno.set %cell, %unknown : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// What is read is not only called.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
func.call @keep(%g) : (!f) -> ()
segno.call %g(%x) to %k : !f

// -----

// The continuation's code is not known.
%cell = segno.ref : !segno.ref<!f>
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  %resume = segno.resumption %ret : !k -> !f
  segno.set %cell, %resume : !segno.ref<!f>
  segno.throw %ret(%a) : i64
}
func.call @keep(%f) : (!f) -> ()
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// The continuation calls the cell, so each copy would need a copy.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%j = segno.cont (%a: i64) {
  %inner = segno.get %cell : !segno.ref<!f>
  segno.call %inner(%a) to %id : !f
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f

// -----

// In a slot, the lambda that the continuation calls would no longer be known.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
segno.branch %c {
  %f = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.throw %ret(%x) : i64
  }
  %j = segno.cont (%a: i64) {
    segno.call %f(%a) to %id : !f
  }
  %resume = segno.resumption %j : !k -> !f
  segno.set %cell, %resume : !segno.ref<!f>
  segno.throw %k(%x) : i64
} else {
  %g = segno.get %cell : !segno.ref<!f>
  segno.call %g(%x) to %k : !f
}
