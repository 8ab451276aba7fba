// A tagged reset in tail position of another takes no space.
// RUN: SEGNO_MAX_MEMORY=24M TINY_NURSERY=64K %check-program %s
// CHECK: 1

func.func private @loop(%n: i64, %t: !segno.any) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %done = arith.cmpi eq, %n, %zero : i64
  %result = scf.if %done -> i64 {
    %x = segno.shift at %t (%k: !segno.fn<(i64) -> i64>) : i64 {
      segno.yield %one : i64
    }
    scf.yield %x : i64
  } else {
    %m = arith.subi %n, %one : i64
    %r = segno.reset at %t -> i64 {
      %inner = func.call @loop(%m, %t) : (i64, !segno.any) -> i64
      segno.yield %inner : i64
    }
    scf.yield %r : i64
  }
  return %result : i64
}

func.func @main() {
  %n = arith.constant 3000000 : i64
  %t = segno.tag
  %r = func.call @loop(%n, %t) : (i64, !segno.any) -> i64
  vector.print %r : i64
  return
}
