// An unranked memref points to a descriptor on the stack, which must move too.
// RUN: %check-typed

func.func private @make() -> memref<*xi64> {
  %c1 = arith.constant 1 : index
  %n = arith.constant 21 : i64
  %m = memref.alloc() : memref<2xi64>
  memref.store %n, %m[%c1] : memref<2xi64>
  %heads = func.call @flip() : () -> i1
  %unranked = memref.cast %m : memref<2xi64> to memref<*xi64>
  return %unranked : memref<*xi64>
}

func.func private @second(%unranked: memref<*xi64>) -> i64 {
  %c1 = arith.constant 1 : index
  %heads = func.call @flip() : () -> i1
  %m = memref.cast %unranked : memref<*xi64> to memref<?xi64>
  %n = memref.load %m[%c1] : memref<?xi64>
  return %n : i64
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %hundred = arith.constant 100 : i64
  // Eight paths, each of which answers 21 + 100.
  %total = segno.reset -> i64 {
    %own = memref.alloca() : memref<2xi64>
    memref.store %hundred, %own[%c1] : memref<2xi64>
    %passed = memref.cast %own : memref<2xi64> to memref<*xi64>
    %returned = func.call @make() : () -> memref<*xi64>
    %a = func.call @second(%returned) : (memref<*xi64>) -> i64
    %b = func.call @second(%passed) : (memref<*xi64>) -> i64
    %sum = arith.addi %a, %b : i64
    segno.yield %sum : i64
  }
  // CHECK: {{^}}968{{$}}
  call @print(%total) : (i64) -> ()
  return
}
