// The pass on typed code. Terms are tested in test/Calculus/Reflection.
// RUN: segno-opt --segno-kernel --split-input-file %s | FileCheck %s

// CHECK-LABEL: func @nested
// CHECK-NEXT:    %[[SUM:.*]] = arith.addi
// CHECK-NEXT:    %{{.*}}, %[[HIGH:.*]] = arith.mului_extended %[[SUM]], %[[SUM]]
// CHECK-NEXT:    return %[[HIGH]]
// EXAMPLE: --segno-kernel
func.func @nested(%x: i64) -> i64 {
  %both:2 = segno.let -> i64, i64 {
    %sum = segno.let operand -> i64 {
      %0 = arith.addi %x, %x : i64
      segno.yield %0 : i64
    }
    %low, %high = arith.mului_extended %sum, %sum : i64
    segno.yield %low, %high : i64, i64
  }
  return %both#1 : i64
}

// -----

// A body of several blocks stays where it is.
// CHECK-LABEL: func @blocks
// CHECK-NEXT:    segno.let -> i64 {
// CHECK-NEXT:      cf.br
func.func @blocks(%x: i64) -> i64 {
  %y = segno.let -> i64 {
    cf.br ^exit
  ^exit:
    segno.yield %x : i64
  }
  return %y : i64
}
