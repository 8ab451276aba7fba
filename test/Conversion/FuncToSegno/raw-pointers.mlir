// RUN: segno-opt --segno-lift-functions --split-input-file --verify-diagnostics %s | FileCheck %s

func.func private @captures() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}
func.func private @pass(%f: () -> ()) -> (() -> ()) {
  return %f : () -> ()
}
func.func @f(%flag: i1, %other: () -> ()) -> !llvm.ptr {
  // expected-note @below {{its address is taken here}}
  %f = func.constant @captures : () -> ()
  %g = arith.select %flag, %f, %other : () -> ()
  %h = func.call @pass(%g) : (() -> ()) -> (() -> ())
  // expected-error @below {{'captures' may capture its continuation, so it cannot be cast to a raw pointer}}
  %p = builtin.unrealized_conversion_cast %h : () -> () to !llvm.ptr
  return %p : !llvm.ptr
}

// -----

// Through a cell, and into and out of an indirect call.
func.func private @captures() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}
func.func private @pass(%f: () -> ()) -> (() -> ()) {
  return %f : () -> ()
}
func.func @f() -> !llvm.ptr {
  // expected-note @below {{its address is taken here}}
  %f = func.constant @captures : () -> ()
  %cell = "segno.ref"(%f) : (() -> ()) -> !segno.ref<() -> ()>
  %g = "segno.get"(%cell) : (!segno.ref<() -> ()>) -> (() -> ())
  %pass = func.constant @pass : (() -> ()) -> (() -> ())
  %h = func.call_indirect %pass(%g) : (() -> ()) -> (() -> ())
  // expected-error @below {{'captures' may capture its continuation}}
  %p = builtin.unrealized_conversion_cast %h : () -> () to !llvm.ptr
  return %p : !llvm.ptr
}

// -----

func.func private @keep(!llvm.ptr)
func.func @f() {
  segno.reset {
    segno.shift (%k: !segno.fn<() -> ()>) {
      // expected-error @below {{a '!segno.fn' may capture its continuation, so it cannot be cast}}
      %p = builtin.unrealized_conversion_cast %k : !segno.fn<() -> ()> to !llvm.ptr
      func.call @keep(%p) : (!llvm.ptr) -> ()
      segno.yield
    }
    segno.yield
  }
  return
}

// -----

// A function that delimits its own shifts is an ordinary callback.
// CHECK: constant @delimits
// CHECK: unrealized_conversion_cast
func.func private @captures() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}
func.func private @delimits() {
  segno.reset {
    %f = func.constant @captures : () -> ()
    func.call_indirect %f() : () -> ()
    segno.yield
  }
  return
}
func.func @f() -> !llvm.ptr {
  %f = func.constant @delimits : () -> ()
  %p = builtin.unrealized_conversion_cast %f : () -> () to !llvm.ptr
  return %p : !llvm.ptr
}
