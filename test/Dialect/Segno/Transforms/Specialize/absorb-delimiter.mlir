// let j = λx. M in … K (j V)• … → let j = λx. K M• in … j V …
// RUN: %check-rule %s --segno-specialize=only=absorb-delimiter

// -----

// Both throws are under K.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.throw %j(%x) : i64
  }
} else {
  segno.delimit %k : !k {
    segno.throw %j(%y) : i64
  }
}
// BECOMES
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  segno.delimit %k : !k {
    func.call @work() : () -> ()
    segno.throw %id(%a) : i64
  }
}
segno.branch %c {
  segno.throw %j(%x) : i64
} else {
  segno.throw %j(%y) : i64
}

// -----

// The delimiters have different continuations.
%id = segno.identity : !k
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.throw %j(%x) : i64
  }
} else {
  segno.delimit %other : !k {
    segno.throw %j(%y) : i64
  }
}

// -----

// One throw has no delimiter.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.throw %j(%x) : i64
  }
} else {
  segno.throw %j(%y) : i64
}

// -----

// One use is by a call.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.throw %j(%x) : i64
  }
} else {
  segno.delimit %k : !k {
    segno.call %unknown(%x) to %j : !f
  }
}

// -----

// One delimiter holds more than the throw.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
segno.branch %c {
  segno.delimit %k : !k {
    segno.throw %j(%x) : i64
  }
} else {
  segno.delimit %k : !k {
    func.call @work() : () -> ()
    segno.throw %j(%y) : i64
  }
}

// -----

// K is not in scope at j.
%id = segno.identity : !k
%j = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %id(%a) : i64
}
%other = segno.cont (%a: i64) {
  func.call @work() : () -> ()
  segno.throw %k(%a) : i64
}
segno.delimit %other : !k {
  segno.throw %j(%x) : i64
}
