// Stack memory that is live across a shift is shared by all resumptions, and is
// freed: the blocks of the last part would take 1.6 GB.
// RUN: export SEGNO_MAX_MEMORY=64M
// RUN: %check-typed

func.func private @bump(%m: memref<?xi64>) {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i64
  %heads = call @flip() : () -> i1
  %old = memref.load %m[%c0] : memref<?xi64>
  %new = arith.addi %old, %one : i64
  memref.store %new, %m[%c0] : memref<?xi64>
  return
}

// The two paths answer 1 and 2, in each of three allocations.
func.func private @visits(%size: index) -> i64 {
  %c0 = arith.constant 0 : index
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %scalar = memref.alloca() : memref<i64>
  %array = memref.alloca(%size) : memref<?xi64>
  %pointer = llvm.alloca %one x i64 : (i64) -> !llvm.ptr
  memref.store %zero, %scalar[] : memref<i64>
  memref.store %zero, %array[%c0] : memref<?xi64>
  llvm.store %zero, %pointer : i64, !llvm.ptr
  call @bump(%array) : (memref<?xi64>) -> ()

  %a0 = memref.load %scalar[] : memref<i64>
  %a = arith.addi %a0, %one : i64
  memref.store %a, %scalar[] : memref<i64>
  %b = memref.load %array[%c0] : memref<?xi64>
  %c1 = llvm.load %pointer : !llvm.ptr -> i64
  %c = arith.addi %c1, %one : i64
  llvm.store %c, %pointer : i64, !llvm.ptr
  %ab = arith.addi %a, %b : i64
  %abc = arith.addi %ab, %c : i64
  return %abc : i64
}

// The shift's body writes to its caller's memory after dropping the caller.
func.func private @report(%out: memref<i64>, %n: i64) {
  segno.shift (%k: !segno.fn<() -> ()>) {
    memref.store %n, %out[] : memref<i64>
    segno.yield
  }
  return
}

func.func @main() {
  %out = memref.alloca() : memref<i64>
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %end = arith.constant 20000 : i64
  %size = arith.constant 10000 : index
  %total = scf.for %i = %zero to %end step %one iter_args(%sum = %zero) -> i64 : i64 {
    %nine = segno.reset -> i64 {
      %n = func.call @visits(%size) : (index) -> i64
      segno.yield %n : i64
    }
    %next = arith.addi %sum, %nine : i64
    scf.yield %next : i64
  }
  segno.reset {
    func.call @report(%out, %total) : (memref<i64>, i64) -> ()
    segno.yield
  }
  // CHECK: {{^}}180000{{$}}
  %result = memref.load %out[] : memref<i64>
  call @print(%result) : (i64) -> ()
  return
}
