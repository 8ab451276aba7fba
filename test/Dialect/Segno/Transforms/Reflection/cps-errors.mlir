// RUN: segno-opt %s --segno-cps --verify-diagnostics

%f = segno.lambda () : !segno.fn<() -> ()> {
  // expected-error @below {{is not in λcS; run --segno-lower-delimiters first}}
  segno.reset zero { segno.yield }
  segno.yield
}
