
llvm.func @printf(!llvm.ptr, ...) -> i32
llvm.mlir.global private constant @integer_format("%ld\0A\00")
llvm.mlir.global private constant @float_format("%g\0A\00")

func.func private @print(%n: i64) {
  %format = llvm.mlir.addressof @integer_format : !llvm.ptr
  %0 = llvm.call @printf(%format, %n) vararg(!llvm.func<i32 (ptr, ...)>) : (!llvm.ptr, i64) -> i32
  return
}

func.func private @print_float(%x: f64) {
  %format = llvm.mlir.addressof @float_format : !llvm.ptr
  %0 = llvm.call @printf(%format, %x) vararg(!llvm.func<i32 (ptr, ...)>) : (!llvm.ptr, f64) -> i32
  return
}

// Resumes with true, then with false, and adds the answers.
func.func private @flip() -> i1 {
  %bit = segno.shift (%k: !segno.fn<(i1) -> i64>) : i1 {
    %true = arith.constant true
    %false = arith.constant false
    %with = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    %without = segno.apply %k(%false) : !segno.fn<(i1) -> i64>
    %both = arith.addi %with, %without : i64
    segno.yield %both : i64
  }
  return %bit : i1
}
