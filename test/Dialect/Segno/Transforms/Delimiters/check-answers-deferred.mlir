// RUN: segno-opt %s --segno-check-answers=deferred --split-input-file | FileCheck %s

// The mark goes. Even a certain fault is left to run time, since the module was
// accepted without optimisation.
// CHECK:     module @marked {
// CHECK:       cf.assert %{{.*}}, "shift has no reset around it"
module @marked attributes {segno.unchecked} {
  func.func @main() {
    segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
    return
  }
}

// -----

// A module with no mark has been checked already.
// CHECK:     module @unmarked {
// CHECK-NOT:   cf.assert
module @unmarked {
  func.func @main() {
    segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
    return
  }
}
