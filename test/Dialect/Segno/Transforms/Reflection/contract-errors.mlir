// RUN: segno-opt %s --segno-contract --verify-diagnostics

// expected-error @below {{is not CCS; run --segno-cps first}}
%f = segno.lambda () : !segno.fn<() -> ()> {
  segno.yield
}
