// RUN: %check-rewrite %s --strip-debuginfo --segno-merge-code

// Only the last case has copies with the same locations.
// RUN: sed '/^.. Two copies/,$d' %s > %t.mlir
// RUN: segno-opt --split-input-file %t.mlir > %t
// RUN: segno-opt --split-input-file --segno-merge-code %t.mlir | diff %t -

module attributes {segno.contracted} {
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %b = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %f = segno.code known "f" (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %j = segno.closure %a [%k, %n : !segno.cont<i64>, i64] : !segno.cont<i64>
    segno.enter %b [%j, %n : !segno.cont<i64>, i64] (%n : i64)
  }
}
// BECOMES
module attributes {segno.contracted} {
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %f = segno.code known "f" (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %j = segno.closure %a [%k, %n : !segno.cont<i64>, i64] : !segno.cont<i64>
    segno.enter %a [%j, %n : !segno.cont<i64>, i64] (%n : i64)
  }
}

// -----

// The first two are equal once the last two are one.
module attributes {segno.contracted} {
  %c = segno.code [%k: !segno.cont<i64>] (%x: i64) : !segno.cont<i64> {
    segno.enter %a [%k, %x : !segno.cont<i64>, i64] (%x : i64)
  }
  %d = segno.code [%k: !segno.cont<i64>] (%x: i64) : !segno.cont<i64> {
    segno.enter %b [%k, %x : !segno.cont<i64>, i64] (%x : i64)
  }
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %b = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
}
// BECOMES
module attributes {segno.contracted} {
  %c = segno.code [%k: !segno.cont<i64>] (%x: i64) : !segno.cont<i64> {
    segno.enter %a [%k, %x : !segno.cont<i64>, i64] (%x : i64)
  }
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
}

// -----

// These differ in an op, and so their users differ too.
module attributes {segno.contracted} {
  %c = segno.code [%k: !segno.cont<i64>] (%x: i64) : !segno.cont<i64> {
    segno.enter %a [%k, %x : !segno.cont<i64>, i64] (%x : i64)
  }
  %d = segno.code [%k: !segno.cont<i64>] (%x: i64) : !segno.cont<i64> {
    segno.enter %b [%k, %x : !segno.cont<i64>, i64] (%x : i64)
  }
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.addi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %b = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.muli %x, %n : i64
    segno.throw %k(%y) : i64
  }
}

// -----

// These differ in the order of operands.
module attributes {segno.contracted} {
  %a = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.subi %x, %n : i64
    segno.throw %k(%y) : i64
  }
  %b = segno.code [%k: !segno.cont<i64>, %n: i64] (%x: i64) : !segno.cont<i64> {
    %y = arith.subi %n, %x : i64
    segno.throw %k(%y) : i64
  }
}

// -----

// A program can tell these two functions apart.
module attributes {segno.contracted} {
  %a = segno.code (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.throw %k(%x) : i64
  }
  %static_a = segno.closure %a : !segno.fn<(i64) -> i64>
  %b = segno.code (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.throw %k(%x) : i64
  }
  %static_b = segno.closure %b : !segno.fn<(i64) -> i64>
}

// -----

// Two copies of one piece of the source.
// EXAMPLE: --segno-merge-code
#here = loc("spin.fm":1:1)
module attributes {segno.contracted} {
  %a = segno.code (%x: i64 loc(#here)) : !segno.cont<i64> {
    segno.enter %a (%x : i64) loc(#here)
  } loc(#here)
  %b = segno.code (%x: i64 loc(#here)) : !segno.cont<i64> {
    segno.enter %b (%x : i64) loc(#here)
  } loc(#here)
}
// BECOMES
#here = loc("spin.fm":1:1)
module attributes {segno.contracted} {
  %a = segno.code (%x: i64 loc(#here)) : !segno.cont<i64> {
    segno.enter %a (%x : i64) loc(#here)
  } loc(#here)
}
