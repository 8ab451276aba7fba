// The analysis reads a front end's functions before any is lifted.

// RUN: segno-opt --split-input-file --segno-print-control %s | FileCheck %s

!thunk = !segno.fn<() -> ()>

// CHECK: @pause() attributes {reach = "shift"}
func.func private @pause() {
  segno.shift (%k: !thunk) {
    segno.yield
  }
  return
}

// A function value is followed through parameters and results.
func.func private @same(%f: !thunk) -> !thunk {
  return %f : !thunk
}
// CHECK: @call_pausing({{.*}} attributes {reach = "shift"}
func.func private @call_pausing(%f: !thunk) {
  segno.apply %f() : !thunk
  return
}
// CHECK: @call_plain({{.*}} attributes {reach = "none"}
func.func @call_plain(%f: !thunk) {
  segno.apply %f() : !thunk
  return
}
func.func @callers() {
  %pausing = segno.lambda () : !thunk {
    func.call @pause() : () -> ()
    segno.yield
  }
  %plain = segno.lambda () : !thunk {
    segno.yield
  }
  %f = func.call @same(%pausing) : (!thunk) -> !thunk
  func.call @call_pausing(%f) : (!thunk) -> ()
  func.call @call_plain(%plain) : (!thunk) -> ()
  return
}

// A pointer is any function of its type whose address is taken.
// CHECK-LABEL: @pointers
func.func @pointers(%same: () -> (), %other: (i1) -> (), %bit: i1) {
  %address = func.constant @pause : () -> ()
  // CHECK: call_indirect %{{.*}}() {reach = "shift"}
  func.call_indirect %same() : () -> ()
  // CHECK: call_indirect %{{.*}} {reach = "none"}
  func.call_indirect %other(%bit) : (i1) -> ()
  // No shift passes a C frame.
  // CHECK: call @c_function({{.*}} {reach = "none"}
  func.call @c_function(%address) : (() -> ()) -> ()
  return
}
func.func private @c_function(() -> ())

// -----

// Results share one set of functions, and their types tell them apart.

func.func private @both() -> (!segno.fn<() -> ()>, !segno.fn<(i1) -> ()>) {
  %pausing = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.yield
    }
    segno.yield
  }
  %plain = segno.lambda (%bit: i1) : !segno.fn<(i1) -> ()> {
    segno.yield
  }
  return %pausing, %plain : !segno.fn<() -> ()>, !segno.fn<(i1) -> ()>
}
// CHECK-LABEL: @types
func.func @types(%bit: i1) {
  %pausing, %plain = func.call @both() : () -> (!segno.fn<() -> ()>, !segno.fn<(i1) -> ()>)
  // CHECK: segno.apply {{.*}} {reach = "shift"}
  segno.apply %pausing() : !segno.fn<() -> ()>
  // CHECK: segno.apply {{.*}} {reach = "none"}
  segno.apply %plain(%bit) : !segno.fn<(i1) -> ()>
  return
}

// -----

// A cast hides a function's type.

// CHECK: @cast() attributes {reach = "shift"}
func.func @cast() {
  %pausing = segno.lambda () : !segno.any {
    %v = segno.shift (%k: !segno.any) : !segno.any {
      segno.yield %k : !segno.any
    }
    segno.yield %v : !segno.any
  }
  %typed = builtin.unrealized_conversion_cast %pausing : !segno.any to !segno.fn<() -> !segno.any>
  %r = segno.apply %typed() : !segno.fn<() -> !segno.any>
  return
}

// -----

// A reset of its own level stops a shift, and a lower one does not.

func.func private @high() {
  segno.shift level 2 (%k: !segno.fn<() -> ()>) {
    segno.yield
  }
  return
}
// CHECK: @passed() attributes {reach = "levels"}
func.func @passed() {
  segno.reset {
    func.call @high() : () -> ()
    segno.yield
  }
  return
}
// CHECK: @stopped() attributes {reach = "none"}
func.func @stopped() {
  segno.reset level 2 {
    func.call @high() : () -> ()
    segno.yield
  }
  return
}
