// A scheduler keeps continuations in memrefs, across many collections.
// RUN: %check-typed

!task = !segno.fn<() -> ()>
memref.global "private" @queue : memref<3x!task> = uninitialized

func.func private @worker(%id: index) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %end = arith.constant 1000 : i64
  %weight = arith.index_cast %id : index to i64
  %total = scf.for %i = %zero to %end step %one iter_args(%sum = %zero) -> i64 : i64 {
    segno.shift (%k: !task) {
      %queue = memref.get_global @queue : memref<3x!task>
      memref.store %k, %queue[%id] : memref<3x!task>
      segno.yield
    }
    %term = arith.muli %i, %weight : i64
    %next = arith.addi %sum, %term : i64
    scf.yield %next : i64
  }
  call @print(%total) : (i64) -> ()
  return
}

func.func private @rounds(%count: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %queue = memref.get_global @queue : memref<3x!task>
  scf.for %round = %c0 to %count step %c1 {
    scf.for %id = %c0 to %c3 step %c1 {
      %task = memref.load %queue[%id] : memref<3x!task>
      segno.apply %task() : !task
    }
  }
  return
}

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %c500 = arith.constant 500 : index
  scf.for %id = %c0 to %c3 step %c1 {
    segno.reset {
      func.call @worker(%id) : (index) -> ()
      segno.yield
    }
  }
  %queue = memref.get_global @queue : memref<3x!task>
  %on_heap = memref.alloc() {alignment = 64} : memref<3x!task>
  %on_stack = memref.alloca() : memref<3x!task>
  call @rounds(%c500) : (index) -> ()
  memref.copy %queue, %on_heap : memref<3x!task> to memref<3x!task>
  memref.copy %queue, %on_stack : memref<3x!task> to memref<3x!task>

  // The second half runs three times, twice from a snapshot.
  // CHECK-COUNT-3: {{^0[[:space:]]499500[[:space:]]999000$}}
  call @rounds(%c500) : (index) -> ()
  memref.copy %on_heap, %queue : memref<3x!task> to memref<3x!task>
  memref.dealloc %on_heap : memref<3x!task>
  call @rounds(%c500) : (index) -> ()
  memref.copy %on_stack, %queue : memref<3x!task> to memref<3x!task>
  call @rounds(%c500) : (index) -> ()
  return
}
