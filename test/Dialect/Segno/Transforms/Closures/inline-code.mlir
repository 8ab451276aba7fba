// RUN: %check-rewrite %s --segno-inline-code

// EXAMPLE: --segno-inline-code
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}
// BECOMES
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    %y = arith.addi %one, %n : i64
    segno.throw %k(%y) : i64
  }
}

// -----

// The closure's own code needs its frame, so it is only entered.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %slot = memref.alloca() : memref<i64>
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}
// BECOMES
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %slot = memref.alloca() : memref<i64>
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    %one = arith.constant 1 : i64
    segno.enter %add [%f : !segno.fn<(i64) -> i64>] (%one : i64) to %k : !segno.cont<i64>
  }
}

// -----

// The function is not known.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    segno.enter %run (%g : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}

// -----

// The code needs its frame.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %slot = memref.alloca() : memref<i64>
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}

// -----

// The code is too large.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    segno.ref : !segno.ref<i64> // REPEAT 20
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}

// -----

// The code is a library's.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  } loc(fused<#segno.library>[unknown])
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %k : !segno.cont<i64>
  }
}

// -----

// The enter is a native call.
module attributes {segno.contracted} {
  %add = segno.code [%n: i64] in %self (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %run = segno.code known (%f: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
    %one = arith.constant 1 : i64
    segno.call %f(%one) to %k : !segno.fn<(i64) -> i64>
  }
  %main = segno.code known (%n: i64, %g: !segno.fn<(i64) -> i64>, %k: !segno.cont<i64>) : !segno.fn<(i64, !segno.fn<(i64) -> i64>) -> i64> {
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    %id = segno.identity : !segno.cont<i64>
    segno.delimit %k : !segno.cont<i64> {
      segno.enter %run (%f : !segno.fn<(i64) -> i64>) to %id : !segno.cont<i64>
    }
  }
}
