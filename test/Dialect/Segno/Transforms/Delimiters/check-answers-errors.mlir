// RUN: segno-opt %s --segno-check-answers --split-input-file --verify-diagnostics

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
