// Goes before each task, which defines @run. The number comes from the input.

!node = !llvm.struct<(i64, ptr, ptr)>

func.func private @getchar() -> i32
func.func private @malloc(i64) -> !llvm.ptr

func.func @main() {
  %zero = arith.constant 0 : i64
  %ten = arith.constant 10 : i64
  %first = arith.constant 48 : i64
  %n, %_ = scf.while (%sofar = %zero) : (i64) -> (i64, i64) {
    %char = func.call @getchar() : () -> i32
    %code = arith.extsi %char : i32 to i64
    %digit = arith.subi %code, %first : i64
    %more = arith.cmpi ult, %digit, %ten : i64
    scf.condition(%more) %sofar, %digit : i64, i64
  } do {
  ^next(%sofar: i64, %digit: i64):
    %tens = arith.muli %sofar, %ten : i64
    %sum = arith.addi %tens, %digit : i64
    scf.yield %sum : i64
  }
  %result = func.call @run(%n) : (i64) -> i64
  vector.print %result : i64
  return
}

// |x - 503 y + 37| mod 1009
func.func private @mix(%x: i64, %y: i64) -> i64 {
  %c37 = arith.constant 37 : i64
  %c503 = arith.constant 503 : i64
  %c1009 = arith.constant 1009 : i64
  %scaled = arith.muli %y, %c503 : i64
  %less = arith.subi %x, %scaled : i64
  %sum = arith.addi %less, %c37 : i64
  %size = math.absi %sum : i64
  %rest = arith.remui %size, %c1009 : i64
  return %rest : i64
}

// A tree whose values run from %height at the root to 1. Its two subtrees are
// one, so its left edge is also a list.
func.func private @make_tree(%height: i64) -> !llvm.ptr {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %bytes = arith.constant 24 : i64
  %leaf = llvm.mlir.zero : !llvm.ptr
  %tree = scf.for %below = %zero to %height step %one iter_args(%child = %leaf) -> !llvm.ptr : i64 {
    %value = arith.addi %below, %one : i64
    %0 = llvm.mlir.undef : !node
    %1 = llvm.insertvalue %value, %0[0] : !node
    %2 = llvm.insertvalue %child, %1[1] : !node
    %3 = llvm.insertvalue %child, %2[2] : !node
    %node = func.call @malloc(%bytes) : (i64) -> !llvm.ptr
    llvm.store %3, %node : !node, !llvm.ptr
    scf.yield %node : !llvm.ptr
  }
  return %tree : !llvm.ptr
}
