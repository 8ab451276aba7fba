// Stack memory that is not live across a shift takes no more room when its
// function is inlined into a loop. The slots of each kind would take 800 MB.
// RUN: export SEGNO_MAX_MEMORY=32M TINY_NURSERY=4K
// RUN: %check-typed

func.func private @time(!llvm.ptr) -> i64

func.func private @lend(%m: memref<?xi64>) {
  %index = memref.extract_aligned_pointer_as_index %m : memref<?xi64> -> index
  %address = arith.index_cast %index : index to i64
  %pointer = llvm.inttoptr %address : i64 to !llvm.ptr
  %0 = call @time(%pointer) : (!llvm.ptr) -> i64
  return
}

func.func private @step(%size: index) -> i64 {
  %one = arith.constant 1 : i64
  %n = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
    %answer = segno.apply %k(%one) : !segno.fn<(i64) -> i64>
    segno.yield %answer : i64
  }
  %fixed = memref.alloca() : memref<1000xi64>
  %view = memref.cast %fixed : memref<1000xi64> to memref<?xi64>
  call @lend(%view) : (memref<?xi64>) -> ()
  %varying = memref.alloca(%size) : memref<?xi64>
  call @lend(%varying) : (memref<?xi64>) -> ()
  return %n : i64
}

// An allocation leaves a loop that holds no control, and is then
// live across a shift.
func.func private @from_loop(%count: index) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %five = arith.constant 5 : i64
  %none = memref.alloc() : memref<2xi64>
  %made = scf.for %i = %c0 to %count step %c1 iter_args(%m = %none) -> memref<2xi64> {
    %new = memref.alloca() : memref<2xi64>
    memref.store %five, %new[%c1] : memref<2xi64>
    scf.yield %new : memref<2xi64>
  }
  %heads = call @flip() : () -> i1
  %n = memref.load %made[%c1] : memref<2xi64>
  call @print(%n) : (i64) -> ()
  return %n : i64
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %first = arith.constant 1000 : index
  %end = arith.constant 101000 : index
  %zero = arith.constant 0 : i64
  %total = segno.reset -> i64 {
    %r = scf.for %i = %first to %end step %c1 iter_args(%sum = %zero) -> i64 {
      %extra = arith.remui %i, %c2 : index
      %size = arith.addi %first, %extra : index
      %n = func.call @step(%size) : (index) -> i64
      %next = arith.addi %sum, %n : i64
      scf.yield %next : i64
    }
    segno.yield %r : i64
  }
  // CHECK: {{^}}100000{{$}}
  call @print(%total) : (i64) -> ()

  // CHECK-COUNT-2: {{^}}5{{$}}
  %0 = segno.reset -> i64 {
    %n = func.call @from_loop(%c2) : (index) -> i64
    segno.yield %n : i64
  }
  return
}
