// RUN: segno-opt %s --segno-lift-functions --allow-unregistered-dialect --split-input-file | FileCheck %s
// A second run changes nothing, and CPS takes the result.
// RUN: segno-opt %s --segno-lift-functions --allow-unregistered-dialect --split-input-file > %t
// RUN: segno-opt %t --segno-lift-functions --allow-unregistered-dialect --split-input-file | diff - %t
// RUN: segno-opt %s --segno-cps --allow-unregistered-dialect --split-input-file > /dev/null

// CHECK:      %[[FLIP:.*]] = segno.lambda "flip"
// CHECK-NOT:  segno.export
func.func private @flip() -> i1 {
  %bit = segno.shift (%k: !segno.fn<(i1) -> i64>) : i1 {
    %true = arith.constant true
    %n = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    segno.yield %n : i64
  }
  return %bit : i1
}

// It has no segno op, but its callee captures. Only one loop holds control.
// CHECK:      %[[WALK:.*]] = segno.lambda "walk"
// CHECK:        cf.cond_br
// CHECK:        segno.apply %[[FLIP]]()
// CHECK:        scf.if
// CHECK-NEXT:     scf.for
// CHECK-NEXT:       "unheard.of"
// CHECK:      segno.export "walk" = %[[WALK]]
func.func @walk(%n: index) {
  scf.for %i = %n to %n step %n {
    %bit = func.call @flip() : () -> i1
    scf.if %bit {
      scf.for %j = %n to %n step %n {
        "unheard.of"(%j) : (index) -> ()
      }
    }
  }
  return
}

// CHECK:      %[[COUNT:.*]] = segno.lambda "count"
// CHECK:      segno.export local "count" = %[[COUNT]]
// CHECK-NEXT: func.func private @count(index) -> i64{{$}}
func.func private @count(%n: index) -> i64 {
  %r = segno.reset -> i64 {
    func.call @walk(%n) : (index) -> ()
    %one = arith.constant 1 : i64
    segno.yield %one : i64
  }
  return %r : i64
}

// The reset stops the shift, so this cannot capture.
// CHECK-NEXT: func.func @untouched(%arg0: index) attributes {unheard.note} {
// CHECK-NEXT:   scf.for %arg1 = %arg0 to %arg0 step %arg0 {
// CHECK-NEXT:     %0 = func.call @count(%arg1) : (index) -> i64
// CHECK-NEXT:   }
// CHECK-NEXT:   return
func.func @untouched(%n: index) attributes {unheard.note} {
  scf.for %i = %n to %n step %n {
    %r = func.call @count(%i) : (index) -> i64
  }
  return
}

// -----

// A resumed continuation brings its own delimiter, so the caller stays.
// CHECK: segno.lambda "resume"
// CHECK: func.func @caller
func.func private @resume(%slot: i64) {
  %k = "unheard.load"(%slot) : (i64) -> !segno.fn<() -> ()>
  segno.apply %k() : !segno.fn<() -> ()>
  return
}
func.func @caller(%slot: i64) {
  call @resume(%slot) : (i64) -> ()
  return
}

// -----

// Here a lambda of that type captures, so the caller is lifted.
// CHECK: segno.lambda "caller"
func.func private @resume() {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
    segno.yield
  }
  %g = "unheard.copy"(%f) : (!segno.fn<() -> ()>) -> !segno.fn<() -> ()>
  segno.apply %g() : !segno.fn<() -> ()>
  return
}
func.func @caller() {
  call @resume() : () -> ()
  return
}

// -----

// Attributes stay on a function that forwards to the lambda.
// CHECK:      segno.export local "wrapped.lifted"
// CHECK:      func.func @wrapped(%arg0: memref<?xf32>) attributes {llvm.emit_c_interface} {
// CHECK-NEXT:   call @wrapped.lifted(%arg0)
func.func @wrapped(%m: memref<?xf32>) attributes {llvm.emit_c_interface} {
  segno.reset { segno.yield }
  return
}

// -----

// CHECK-LABEL: segno.lambda "allocations"
func.func @allocations(%i: index, %x: f64) -> f64 {
  // Dead before the shift.
  // CHECK: memref.alloca() : memref<2xf64>
  %brief = memref.alloca() : memref<2xf64>
  memref.store %x, %brief[%i] : memref<2xf64>
  // CHECK: %[[CELL:.*]] = segno.ref : !segno.ref<f64>
  %scalar = memref.alloca() : memref<f64>
  // CHECK: %[[BLOCK:.*]] = memref.alloc() : memref<8xf64>
  // CHECK: %[[OWNER:.*]] = func.call @segno_own
  %array = memref.alloca() : memref<8xf64>
  // CHECK: segno.shift
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  // CHECK: segno.get %[[CELL]]
  %y = memref.load %scalar[] : memref<f64>
  // CHECK:      memref.store %{{.*}}, %[[BLOCK]]
  // CHECK-NEXT: func.call @segno_keep(%[[OWNER]])
  memref.store %y, %array[%i] : memref<8xf64>
  return %y : f64
}

// -----

// A public function keeps its symbol.
// CHECK:      %[[PAUSE:.*]] = segno.lambda "pause"
// CHECK:      segno.export "pause" = %[[PAUSE]]
// CHECK:      func.func @plain
// EXAMPLE: --segno-lift-functions
func.func @pause() {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.yield
  }
  return
}
func.func @plain(%x: i64) -> i64 {
  return %x : i64
}
