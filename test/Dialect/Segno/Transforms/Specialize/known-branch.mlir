// if true then M else N → M
// RUN: %check-rule %s --segno-specialize=only=known-branch

// -----

// The first arm.
%true = arith.constant true
segno.branch %true {
  func.call @work() : () -> ()
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
%true = arith.constant true
func.call @work() : () -> ()
segno.throw %k(%x) : i64

// -----

// The second arm.
%false = arith.constant false
segno.branch %false {
  func.call @work() : () -> ()
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
%false = arith.constant false
segno.throw %k(%y) : i64

// -----

// The condition is not a constant.
segno.branch %c {
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%y) : i64
}
