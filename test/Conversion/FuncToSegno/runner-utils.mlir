// Ops that upstream lowers to calls of its runner library, or not at all.
// RUN: %check-program %s

memref.global "private" constant @table : memref<2x3xi16> = dense<[[1, 2, 3], [4, 5, 6]]>

func.func @main() {
  %table = memref.get_global @table : memref<2x3xi16>
  %right = memref.subview %table[0, 1] [2, 2] [1, 1] : memref<2x3xi16> to memref<2x2xi16, strided<[3, 1], offset: 1>>
  %square = memref.alloc() : memref<2x2xi16>
  %from = memref.cast %right : memref<2x2xi16, strided<[3, 1], offset: 1>> to memref<*xi16>
  %to = memref.cast %square : memref<2x2xi16> to memref<*xi16>
  memref.copy %from, %to : memref<*xi16> to memref<*xi16>
  // CHECK: {{^}}2, 3, 5, 6, copied
  affine.for %i = 0 to 2 {
    affine.for %j = 0 to 2 {
      %item = affine.load %square[%i, %j] : memref<2x2xi16>
      vector.print %item : i16 punctuation <comma>
    }
  }
  vector.print str "copied\n"

  // CHECK-NEXT: {{^}}1.5{{$}}
  %low = arith.constant 0.0 : f64
  %high = arith.constant 1.5 : f64
  %c0 = arith.constant 0 : index
  %two = memref.load %square[%c0, %c0] : memref<2x2xi16>
  %x = arith.sitofp %two : i16 to f64
  %clamped = math.clampf %x to [%low, %high] : f64
  vector.print %clamped : f64
  return
}
