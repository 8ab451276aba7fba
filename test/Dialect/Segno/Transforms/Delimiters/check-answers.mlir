// RUN: segno-opt %s --segno-check-answers --split-input-file | FileCheck %s

// Nested resets of two types, each met by its own shifts, need no check.
// CHECK-LABEL: segno.lambda "ask"
// CHECK-NOT:   cf.assert
// CHECK-NOT:   segno.set
// CHECK:       segno.export "right"
func.func private @ask(%x: f64) {
  segno.shift (%k: !segno.fn<() -> f64>) { segno.yield %x : f64 }
  return
}
func.func @right(%x: f64, %n: i64) -> i64 {
  %r = segno.reset -> i64 {
    %y = segno.reset -> f64 {
      func.call @ask(%x) : (f64) -> ()
      segno.yield %x : f64
    }
    segno.shift (%k: !segno.fn<() -> i64>) { segno.yield %n : i64 }
    segno.yield %n : i64
  }
  return %r : i64
}

// -----

// C could call this with no reset.
// CHECK-LABEL: segno.lambda "public"
// CHECK:       cf.assert %{{.*}}, "shift has no reset around it"
// EXAMPLE: --segno-check-answers
func.func @public() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}

// -----

// With a further operator, the check is left for later.
// CHECK:     module @later attributes {segno.unchecked}
// CHECK-NOT:   cf.assert
module @later {
  func.func @public() {
    segno.shift as control (%k: !segno.fn<() -> ()>) { segno.yield }
    return
  }
}
