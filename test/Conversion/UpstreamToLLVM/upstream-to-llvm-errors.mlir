// RUN: segno-opt %s --segno-upstream-to-llvm --split-input-file \
// RUN:   --allow-unregistered-dialect --verify-diagnostics

func.func @unknown() {
  // expected-error @below {{'unheard.of' op has no lowering to LLVM; lower it before compiling}}
  "unheard.of"() : () -> ()
  return
}

// -----

// expected-error @below {{@main must return an i32, an i64 or nothing}}
func.func @main() -> f64 {
  %x = arith.constant 0.0 : f64
  return %x : f64
}
