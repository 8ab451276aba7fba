// RUN: segno-opt %s --segno-specialize --verify-diagnostics
// RUN: not segno-opt %s --segno-specialize=only=fold,unfold 2>&1 | FileCheck %s

// CHECK: error: there is no rule 'unfold'; the names are fold, known-branch,

// expected-error @below {{is not contracted CCS; run --segno-contract first}}
module {
  %f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    segno.throw %k()
  }
}
