// Builds a thousand frames, and aborts them. The list is 1000 … 1 0, stored as
// 1001 … 1.
segno.effect @done : (i64) -> i64

func.func private @product(%list: !llvm.ptr) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %cell = llvm.load %list : !llvm.ptr -> !node
  %stored = llvm.extractvalue %cell[0] : !node
  %head = arith.subi %stored, %one : i64
  %isZero = arith.cmpi eq, %head, %zero : i64
  %result = scf.if %isZero -> i64 {
    %never = segno.perform @done(%zero) : (i64) -> i64
    scf.yield %never : i64
  } else {
    %tail = llvm.extractvalue %cell[1] : !node
    %rest = func.call @product(%tail) : (!llvm.ptr) -> i64
    %all = arith.muli %head, %rest : i64
    scf.yield %all : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %length = arith.constant 1001 : i64
  %list = func.call @make_tree(%length) : (i64) -> !llvm.ptr
  %total = scf.for %i = %zero to %n step %one iter_args(%sum = %zero) -> i64 : i64 {
    %product = segno.handle -> i64 {
      %p = func.call @product(%list) : (!llvm.ptr) -> i64
      segno.yield %p : i64
    } with @done(%value: i64) {
      segno.yield %value : i64
    }
    %next = arith.addi %sum, %product : i64
    scf.yield %next : i64
  }
  return %total : i64
}
