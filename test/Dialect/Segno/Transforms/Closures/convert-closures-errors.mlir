// RUN: segno-opt --split-input-file --verify-diagnostics --segno-convert-closures %s

// expected-error @below {{is not contracted CCS; run --segno-cps and --segno-contract first}}
module {
  %f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    segno.throw %k()
  }
}

// -----

// expected-error @below {{is not contracted CCS}}
module attributes {segno.contracted} {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
}
