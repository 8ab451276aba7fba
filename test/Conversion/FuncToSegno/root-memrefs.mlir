// RUN: segno-opt %s --segno-root-memrefs --split-input-file | FileCheck %s

// The block is a root from its allocation to its deallocation.
// CHECK-LABEL: "table"
// CHECK:       %[[TABLE:.*]] = memref.alloc() : memref<4x!segno.any>
// CHECK-NEXT:  %[[INDEX:.*]] = memref.extract_aligned_pointer_as_index %[[TABLE]]
// CHECK-NEXT:  %[[ADDRESS:.*]] = arith.index_cast %[[INDEX]]
// CHECK:       call @segno_add_roots(%[[ADDRESS]], %{{.*}})
// CHECK-NEXT:  %[[INDEX:.*]] = memref.extract_aligned_pointer_as_index %[[TABLE]]
// CHECK-NEXT:  %[[ADDRESS:.*]] = arith.index_cast %[[INDEX]]
// CHECK-NEXT:  call @segno_remove_roots(%[[ADDRESS]])
// CHECK-NEXT:  memref.dealloc %[[TABLE]]
// EXAMPLE: --segno-root-memrefs
%table = segno.lambda "table" () : !segno.fn<() -> ()> {
  %block = memref.alloc() {alignment = 64} : memref<4x!segno.any>
  memref.dealloc %block : memref<4x!segno.any>
  segno.yield
}

// -----

// Numbers are nothing to the collector.
// CHECK-LABEL: "numbers"
// CHECK-NEXT:  %[[BLOCK:.*]] = memref.alloc() {alignment = 64 : i64} : memref<4xi64>
// CHECK-NEXT:  memref.dealloc %[[BLOCK]]
// CHECK-NEXT:  segno.yield
%numbers = segno.lambda "numbers" () : !segno.fn<() -> ()> {
  %block = memref.alloc() {alignment = 64} : memref<4xi64>
  memref.dealloc %block : memref<4xi64>
  segno.yield
}
