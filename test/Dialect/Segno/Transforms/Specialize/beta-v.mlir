// (λx k. M) V K → M[x := V][k := K], where the call is the only use.
// RUN: %check-rule %s --segno-specialize=only=beta-v

// -----

// A local function moves at any size.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()  // REPEAT 1100
  %sum = arith.addi %a, %y : i64
  segno.throw %ret(%sum) : i64
}
segno.call %f(%x) to %k : !f
// BECOMES
func.call @work() : () -> ()  // REPEAT 1100
%sum = arith.addi %x, %y : i64
segno.throw %k(%sum) : i64

// -----

// A static function moves while its caller stays within 1,000 ops.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()  // REPEAT 996
  segno.throw %ret(%a) : i64
}
// MAIN
segno.call %f(%x) to %k : !f
// BECOMES
func.call @work() : () -> ()  // REPEAT 996
segno.throw %k(%x) : i64

// -----

// One op more.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  func.call @work() : () -> ()  // REPEAT 997
  segno.throw %ret(%a) : i64
}
// MAIN
segno.call %f(%x) to %k : !f

// -----

// A tiny one moves into any caller.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
// MAIN
func.call @work() : () -> ()  // REPEAT 1000
segno.call %f(%x) to %k : !f
// BECOMES
func.call @work() : () -> ()  // REPEAT 1000
segno.throw %k(%x) : i64

// -----

// There is a second use.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
func.call @keep(%f) : (!f) -> ()
segno.call %f(%x) to %k : !f

// -----

// The one use is as an argument.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.throw %ret(%a) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.call %d(%f) to %id : !any

// -----

// The wrong number of arguments is an error to report at run time.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.throw %ret(%a) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.call %f(%d, %d) to %id : !any

// -----

// A spread list has an unknown length.
%f = segno.lambda (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.throw %ret(%a) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.call spread %f(%d) to %id : !any

// -----

// A rest parameter takes a list, not the argument.
%f = segno.lambda rest (%a: !any, %ret: !segno.cont<!any>) : !any {
  segno.throw %ret(%a) : !any
}
%id = segno.identity : !segno.cont<!any>
segno.call %f(%d) to %id : !any

// -----

// Outside its letrec, the body would use a name that is out of scope.
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %other(%a) to %ret : !f
  }
  %other = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %other(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f
