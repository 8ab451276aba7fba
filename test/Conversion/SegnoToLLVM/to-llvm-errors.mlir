// RUN: segno-opt %s --segno-to-llvm --split-input-file --verify-diagnostics

// expected-error @below {{is not contracted CCS}}
module {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
}

// -----

module attributes {segno.contracted} {
  %f = segno.lambda (%k: !segno.cont<i64>) : !segno.fn<() -> i64> {
    // expected-error @below {{unbound variable "x"}}
    %x = segno.free "x" : i64
    segno.throw %k(%x) : i64
  }
  segno.export "f" = %f : !segno.fn<() -> i64>
}

// -----

%one = arith.constant 1 : i64
// expected-error @below {{stands in the module, where it would never run}}
%two = arith.addi %one, %one : i64
