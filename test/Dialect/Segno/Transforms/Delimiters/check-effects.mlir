// RUN: segno-opt %s --segno-check-effects --split-input-file | FileCheck %s

// Only the first clause owns its continuation.
// CHECK: owners = array<i1: true, false>
// EXAMPLE: --segno-check-effects
segno.effect @pause : () -> ()
segno.effect @park : () -> ()
func.func @owners(%cell: !segno.ref<!segno.fn<() -> ()>>) {
  segno.handle {
    segno.perform @pause() : () -> ()
    segno.yield
  } with @pause(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  } with @park(%k: !segno.fn<() -> ()>) {
    segno.set %cell, %k : !segno.ref<!segno.fn<() -> ()>>
    segno.yield
  }
  return
}

// -----

// A branch may hold the use, but no lambda or control op. What has been
// recorded stays.
// CHECK-LABEL: "nested"
// CHECK: owners = array<i1: true, false, false, false>
// CHECK: owners = array<i1: false>
!k = !segno.fn<() -> ()>
segno.effect @a : () -> ()
segno.effect @b : () -> ()
segno.effect @c : () -> ()
segno.effect @d : () -> ()
func.func @nested(%flag: i1) {
  segno.handle {
    segno.yield
  } with @a(%k: !k) {
    scf.if %flag { segno.discard %k : !k }
    segno.yield
  } with @b(%k: !k) {
    %later = segno.lambda () : !k {
      segno.apply %k() : !k
      segno.yield
    }
    segno.yield
  } with @c(%k: !k) {
    segno.reset {
      segno.apply %k() : !k
      segno.yield
    }
    segno.yield
  } with @d() {
    segno.yield
  }
  segno.handle attributes {owners = array<i1: false>} {
    segno.yield
  } with @a(%k: !k) {
    segno.apply %k() : !k
    segno.yield
  }
  return
}

// -----

// Neither operation is sure to fail: the first may not run, and the second is
// resumed under a handler.
// CHECK-LABEL: "main"
segno.effect @a : () -> ()
func.func private @flag() -> i1
func.func @main() {
  %flag = func.call @flag() : () -> i1
  scf.if %flag { segno.perform @a() : () -> () }
  segno.reset {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.handle {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      } with @a() { segno.yield }
      segno.yield
    }
    segno.perform @a() : () -> ()
    segno.yield
  }
  return
}
