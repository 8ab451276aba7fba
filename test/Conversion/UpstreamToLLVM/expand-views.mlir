// RUN: segno-opt %s --segno-expand-views --split-input-file | FileCheck %s

// CHECK-LABEL: func @strided
// CHECK:         scf.for %[[I:.*]] = %c0 to %c4 step %c1 {
// CHECK-NEXT:      %[[X:.*]] = memref.load %arg0[%[[I]]]
// CHECK-NEXT:      memref.store %[[X]], %arg1[%[[I]]]
// CHECK-NOT:     memref.copy
// EXAMPLE: --segno-expand-views
func.func @strided(%from: memref<4xi64, strided<[2]>>, %to: memref<4xi64>) {
  memref.copy %from, %to : memref<4xi64, strided<[2]>> to memref<4xi64>
  return
}

// -----

// CHECK-LABEL: func @view
// CHECK-NOT:     memref.subview
// CHECK:         memref.reinterpret_cast %{{.*}} to offset: [1], sizes: [4], strides: [2]
func.func @view(%all: memref<8xi64>) -> memref<4xi64, strided<[2], offset: 1>> {
  %odd = memref.subview %all[1] [4] [2] : memref<8xi64> to memref<4xi64, strided<[2], offset: 1>>
  return %odd : memref<4xi64, strided<[2], offset: 1>>
}

// -----

// Without a layout, a copy is a `memcpy`.
// CHECK-LABEL: func @contiguous
// CHECK-NEXT:    memref.copy %arg0, %arg1
// CHECK-NEXT:    return
func.func @contiguous(%from: memref<4xi64>, %to: memref<4xi64>) {
  memref.copy %from, %to : memref<4xi64> to memref<4xi64>
  return
}
