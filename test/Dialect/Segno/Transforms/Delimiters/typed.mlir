// Every operator on unboxed values. Each result is worked out above its
// function, by the rules in the ops' descriptions.

// RUN: split-file %s %t.d
// RUN: cat %t.d/print.mlir %t.d/operators.mlir > %t.operators.mlir
// RUN: SEGNO_MAX_MEMORY=24M TINY_NURSERY=4K %check-program %t.operators.mlir
// RUN: %check-failure %t.d/wrong-answer.mlir
// RUN: %check-failure %t.d/no-reset.mlir

//--- print.mlir
func.func private @putchar(i32) -> i32

// Prints a number below 100.
func.func private @print(%n: i32) {
  %ten = arith.constant 10 : i32
  %zero = arith.constant 48 : i32
  %high = arith.divui %n, %ten : i32
  %low = arith.remui %n, %ten : i32
  %first = arith.addi %high, %zero : i32
  %second = arith.addi %low, %zero : i32
  %0 = func.call @putchar(%first) : (i32) -> i32
  %1 = func.call @putchar(%second) : (i32) -> i32
  %2 = func.call @putchar(%ten) : (i32) -> i32
  return
}

//--- operators.mlir
// ⟨trunc ⟨2.5 * shift0 k. shift0 j. j (k (k 2.0))⟩₀⟩₀ has two answer types.
// CHECK: 12
func.func private @shift0() -> i32 {
  %n = segno.reset zero -> i32 {
    %x = segno.reset zero -> f64 {
      %y = segno.shift as shift0 (%k: !segno.fn<(f64) -> f64>) : f64 {
        %z = segno.shift as shift0 (%j: !segno.fn<(f64) -> i32>) : f64 {
          %two = arith.constant 2.0 : f64
          %once = segno.apply %k(%two) : !segno.fn<(f64) -> f64>
          %twice = segno.apply %k(%once) : !segno.fn<(f64) -> f64>
          %whole = segno.apply %j(%twice) : !segno.fn<(f64) -> i32>
          segno.yield %whole : i32
        }
        segno.yield %z : f64
      }
      %factor = arith.constant 2.5 : f64
      %product = arith.mulf %factor, %y : f64
      segno.yield %product : f64
    }
    %whole = arith.fptosi %x : f64 to i32
    segno.yield %whole : i32
  }
  return %n : i32
}

// A level 2 shift passes a reset of another type, and resumes with two values.
// CHECK-NEXT: 14
func.func private @twice(%k: !segno.fn<(i32, i32) -> i32>) -> i32 {
  %three = arith.constant 3 : i32
  %four = arith.constant 4 : i32
  %a = segno.apply %k(%three, %four) : !segno.fn<(i32, i32) -> i32>
  %b = segno.apply %k(%a, %a) : !segno.fn<(i32, i32) -> i32>
  return %b : i32
}
func.func private @levels() -> i32 {
  %n = segno.reset level 2 -> i32 {
    %wide = segno.reset -> i64 {
      %a, %b = segno.shift level 2 (%k: !segno.fn<(i32, i32) -> i32>) : i32, i32 {
        %r = func.call @twice(%k) : (!segno.fn<(i32, i32) -> i32>) -> i32
        segno.yield %r : i32
      }
      %sum = arith.addi %a, %b : i32
      %long = arith.extui %sum : i32 to i64
      segno.yield %long : i64
    }
    %short = arith.trunci %wide : i64 to i32
    segno.yield %short : i32
  }
  return %n : i32
}

// ⟨(control k. 10 + k ()); control j. 5⟩ drops the addition too.
// CHECK-NEXT: 05
func.func private @control() -> i32 {
  %tag = scheme.constant #scheme.symbol<"tag">
  %five = arith.constant 5 : i32
  %ten = arith.constant 10 : i32
  %n = segno.reset at %tag -> i32 {
    segno.shift as control at %tag (%k: !segno.fn<() -> i32>) {
      %r = segno.apply %k() : !segno.fn<() -> i32>
      %sum = arith.addi %ten, %r : i32
      segno.yield %sum : i32
    }
    %never = segno.shift as control at %tag (%j: !segno.fn<(i32) -> i32>) : i32 {
      segno.yield %five : i32
    }
    segno.yield %never : i32
  }
  return %n : i32
}

// An escape leaves a loop and a reset, and needs no reset itself.
// CHECK-NEXT: 07
func.func private @escape() -> i32 {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %seven = arith.constant 7 : i32
  %end = arith.constant 50 : i32
  %n = segno.callcc escape (%exit: !segno.fn<(i32) -> ()>) : i32 {
    segno.reset {
      scf.for %i = %zero to %end step %one : i32 {
        %found = arith.cmpi eq, %i, %seven : i32
        scf.if %found {
          segno.apply %exit(%i) : !segno.fn<(i32) -> ()>
        }
      }
      segno.yield
    }
    segno.yield %end : i32
  }
  return %n : i32
}

// ⟨let x = callcc (λk. k 2; 9) in abort (x + x); 9⟩
// CHECK-NEXT: 04
func.func private @abortive() -> i32 {
  %two = arith.constant 2 : i32
  %nine = arith.constant 9 : i32
  %n = segno.reset -> i32 {
    %x = segno.callcc (%k: !segno.fn<(i32) -> ()>) : i32 {
      segno.apply %k(%two) : !segno.fn<(i32) -> ()>
      segno.yield %nine : i32
    }
    %sum = arith.addi %x, %x : i32
    segno.abort(%sum) : (i32) -> ()
    segno.yield %nine : i32
  }
  return %n : i32
}

// Tail resumptions take no space.
// CHECK-NEXT: 01
func.func private @spin() -> i32 {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %end = arith.constant 2000000 : i32
  %n = segno.reset zero -> i32 {
    scf.for %i = %zero to %end step %one : i32 {
      segno.shift as shift0 (%k: !segno.fn<() -> i32>) {
        %more = arith.cmpi slt, %i, %end : i32
        %r = scf.if %more -> i32 {
          %rest = segno.apply %k() : !segno.fn<() -> i32>
          scf.yield %rest : i32
        } else {
          scf.yield %zero : i32
        }
        segno.yield %r : i32
      }
    }
    segno.yield %one : i32
  }
  return %n : i32
}

func.func @main() -> i32 {
  %0 = func.call @shift0() : () -> i32
  func.call @print(%0) : (i32) -> ()
  %1 = func.call @levels() : () -> i32
  func.call @print(%1) : (i32) -> ()
  %2 = func.call @control() : () -> i32
  func.call @print(%2) : (i32) -> ()
  %3 = func.call @escape() : () -> i32
  func.call @print(%3) : (i32) -> ()
  %4 = func.call @abortive() : () -> i32
  func.call @print(%4) : (i32) -> ()
  %5 = func.call @spin() : () -> i32
  func.call @print(%5) : (i32) -> ()
  %ok = arith.constant 0 : i32
  return %ok : i32
}

//--- wrong-answer.mlir
func.func @main() -> i32 {
  // CHECK: wrong-answer.mlir:[[@LINE+1]]:{{.*}} wrong answer type: (i32) is expected
  %n = segno.reset zero -> i32 {
    %half = arith.constant 0.5 : f64
    %never = segno.abort(%half) : (f64) -> i32
    segno.yield %never : i32
  }
  return %n : i32
}

//--- no-reset.mlir
func.func @main() -> i32 {
  // CHECK: no-reset.mlir:[[@LINE+1]]:{{.*}} no corresponding prompt
  %n = segno.callcc (%k: !segno.fn<(i32) -> ()>) : i32 {
    %zero = arith.constant 0 : i32
    segno.apply %k(%zero) : !segno.fn<(i32) -> ()>
    segno.yield %zero : i32
  }
  return %n : i32
}
