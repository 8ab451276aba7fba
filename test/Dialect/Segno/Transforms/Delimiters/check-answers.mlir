// RUN: segno-opt %s --segno-check-answers --split-input-file --verify-diagnostics | FileCheck %s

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
func.func @public() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}

// -----

func.func private @ask(%x: f64) {
  // expected-error @+1 {{shift has the answer type (f64), but its reset has (i64)}}
  segno.shift (%k: !segno.fn<() -> f64>) { segno.yield %x : f64 }
  return
}
func.func @wrong(%x: f64, %n: i64) -> i64 {
  // expected-note @+1 {{the answer goes here}}
  %r = segno.reset -> i64 {
    // expected-note @+1 {{reached through this call}}
    func.call @ask(%x) : (f64) -> ()
    segno.yield %n : i64
  }
  return %r : i64
}

// -----

func.func @main() -> i32 {
  %zero = arith.constant 0 : i32
  // expected-error @+1 {{shift has no reset around it}}
  segno.shift (%k: !segno.fn<() -> i32>) { segno.yield %zero : i32 }
  return %zero : i32
}
