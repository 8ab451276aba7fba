// The pass on typed code. Terms are tested in test/Calculus/Reflection.
// RUN: segno-opt --segno-unlet --split-input-file %s | FileCheck %s

// CHECK-LABEL: segno.lambda "ordered"
// CHECK-NEXT:    %[[A:.*]] = segno.let operand
// CHECK:         %[[B:.*]] = segno.let operand
// CHECK:         arith.subi %[[A]], %[[B]]
// EXAMPLE: --segno-unlet
func.func private @read() -> i64
%ordered = segno.lambda "ordered" () : !segno.fn<() -> i64> {
  %a = func.call @read() : () -> i64
  %b = func.call @read() : () -> i64
  %difference = arith.subi %a, %b : i64
  segno.yield %difference : i64
}

// -----

// The first call cannot move past the second.
// CHECK-LABEL: segno.lambda "swapped"
// CHECK-NEXT:    %[[A:.*]] = func.call
// CHECK-NEXT:    %[[B:.*]] = segno.let operand
// CHECK:         arith.subi %[[B]], %[[A]]
func.func private @read() -> i64
%swapped = segno.lambda "swapped" () : !segno.fn<() -> i64> {
  %a = func.call @read() : () -> i64
  %b = func.call @read() : () -> i64
  %difference = arith.subi %b, %a : i64
  segno.yield %difference : i64
}
