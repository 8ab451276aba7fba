// A continuation that only branches on a parameter is copied to a throw that
// passes a constant. Its arms are shared, not copied.
// RUN: %check-rule %s --segno-specialize=only=thread-jump

// -----

// An arm with work becomes a continuation.
%true = arith.constant true
%j = segno.cont (%b: i1) {
  segno.branch %b {
    func.call @work() : () -> ()  // REPEAT 50
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%true) : i1
// BECOMES
%true = arith.constant true
%arm = segno.cont (%b: i1) {
  func.call @work() : () -> ()  // REPEAT 50
  segno.throw %k(%x) : i64
}
%j = segno.cont (%b: i1) {
  segno.branch %b {
    segno.throw %arm(%b) : i1
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.branch %true {
  segno.throw %arm(%true) : i1
} else {
  segno.throw %k(%y) : i64
}

// -----

// The test may go through pure ops of one operand.
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b = arith.trunci %a : i64 to i1
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%a) : i64
  }
}
segno.throw %j(%one) : i64
// BECOMES
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b = arith.trunci %a : i64 to i1
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%a) : i64
  }
}
%b = arith.trunci %one : i64 to i1
segno.branch %b {
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%one) : i64
}

// -----

// With the throws, that makes more than six ops.
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b1 = arith.trunci %a : i64 to i1
  %a2 = arith.extui %b1 : i1 to i64
  %b2 = arith.trunci %a2 : i64 to i1
  %a3 = arith.extui %b2 : i1 to i64
  %b = arith.trunci %a3 : i64 to i1
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%one) : i64

// -----

// The argument is not a constant.
%j = segno.cont (%b: i1) {
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%c) : i1

// -----

// The branch is not on a parameter.
%true = arith.constant true
%j = segno.cont (%b: i1) {
  segno.branch %c {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%true) : i1

// -----

// Other work comes first.
%true = arith.constant true
%j = segno.cont (%b: i1) {
  func.call @work() : () -> ()
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%true) : i1

// -----

// The test has an effect.
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b = func.call @test(%a) : (i64) -> i1
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%one) : i64

// -----

// The test has a second operand.
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b = arith.cmpi eq, %a, %x : i64
  segno.branch %b {
    segno.throw %k(%x) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%one) : i64

// -----

// An arm uses the test's result, so it could not be shared.
%one = arith.constant 1 : i64
%j = segno.cont (%a: i64) {
  %b = arith.trunci %a : i64 to i1
  segno.branch %b {
    %z = arith.extui %b : i1 to i64
    segno.throw %k(%z) : i64
  } else {
    segno.throw %k(%y) : i64
  }
}
segno.throw %j(%one) : i64
