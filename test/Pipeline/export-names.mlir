// A typed module is checked, whatever its exports are called.
// RUN: segno-opt %s --split-input-file --verify-diagnostics --segno-compile

%entry = segno.lambda () : !segno.fn<() -> i32> {
  // expected-note @+1 {{the answer goes here}}
  %answer = segno.reset -> i32 {
    // expected-error @+1 {{answer type}}
    segno.shift (%k: !segno.fn<() -> f64>) {
      %half = arith.constant 0.5 : f64
      segno.yield %half : f64
    }
    %zero = arith.constant 0 : i32
    segno.yield %zero : i32
  }
  segno.yield %answer : i32
}
segno.export "term" = %entry : !segno.fn<() -> i32>

// -----

%entry = segno.lambda () : !segno.fn<() -> !segno.any> {
  // expected-note @+1 {{the answer goes here}}
  %answer = segno.reset -> i32 {
    // expected-error @+1 {{answer type}}
    segno.shift (%k: !segno.fn<() -> f64>) {
      %half = arith.constant 0.5 : f64
      segno.yield %half : f64
    }
    %zero = arith.constant 0 : i32
    segno.yield %zero : i32
  }
  %value = scheme.constant true
  segno.yield %value : !segno.any
}
segno.export "term" = %entry : !segno.fn<() -> !segno.any>

// -----

%entry = segno.lambda () : !segno.fn<() -> ()> {
  // expected-note @+1 {{the answer goes here}}
  %answer = segno.reset -> i32 {
    // expected-error @+1 {{answer type}}
    segno.shift (%k: !segno.fn<() -> f64>) {
      %half = arith.constant 0.5 : f64
      segno.yield %half : f64
    }
    %zero = arith.constant 0 : i32
    segno.yield %zero : i32
  }
  segno.yield
}
segno.export "segno_main" = %entry : !segno.fn<() -> ()>
