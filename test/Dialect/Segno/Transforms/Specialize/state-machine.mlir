// A local cell of known continuations becomes a cell for their number, and one
// for each of their variables. A call runs a copy, which makes its constants
// and identities again.
// RUN: %check-rule %s --segno-specialize=only=state-machine

// -----

// One state, of 480 ops with the throw to it.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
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
// BECOMES
%id = segno.identity : !k
%state = segno.ref : !cell
%slot = segno.ref : !cell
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

// Two states. The later write gets the lower number.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%first = segno.resumption %other : !k -> !f
segno.set %cell, %first : !segno.ref<!f>
%v = func.call @next() : () -> i64
%j = segno.cont (%a: i64) {
  %sum = arith.addi %a, %v : i64
  segno.throw %id(%sum) : i64
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f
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

// -----

// The slots are read where the cell was, before a later write.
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
segno.set %cell, %resume : !segno.ref<!f>
segno.call %g(%x) to %k : !f
// BECOMES
%id = segno.identity : !k
%state = segno.ref : !cell
%slot = segno.ref : !cell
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

// -----

// The cell has an initial value.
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

// The cell is dynamic, so a call may be an error.
%cell = segno.ref : !segno.ref<!any>
%id = segno.identity : !segno.cont<!any>
%resume = segno.resumption %id : !segno.cont<!any> -> !any
segno.set %cell, %resume : !segno.ref<!any>
%g = segno.get %cell : !segno.ref<!any>
segno.call %g(%d) to %id : !any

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

// It also holds a function that is not a resumption.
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

// Only one state has this collected variable, so the other would keep it alive.
%id = segno.identity : !k
%cell = segno.ref : !segno.ref<!f>
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%first = segno.resumption %other : !k -> !f
segno.set %cell, %first : !segno.ref<!f>
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
%j = segno.cont (%a: i64) {
  segno.call %f(%a) to %id : !f
}
%resume = segno.resumption %j : !k -> !f
segno.set %cell, %resume : !segno.ref<!f>
%g = segno.get %cell : !segno.ref<!f>
segno.call %g(%x) to %k : !f
