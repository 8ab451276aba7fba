// A client's own ghccc is not taken for Segno's convention.
// RUN: segno build -O0 --emit=llvm %s | FileCheck %s
// CHECK-DAG: declare ghccc void @haskell(i64)
// CHECK-DAG: call ghccc void @haskell(
// CHECK-DAG: call ghccc void %
// CHECK-DAG: define internal preserve_nonecc {{.*}}@f.
// CHECK-DAG: musttail call preserve_nonecc

llvm.func cc_10 @haskell(i64)

func.func @f(%n: i64, %code: !llvm.ptr) {
  segno.reset {
    segno.shift (%k: !segno.fn<() -> ()>) {
      llvm.call cc_10 @haskell(%n) : (i64) -> ()
      llvm.call cc_10 %code(%n) : !llvm.ptr, (i64) -> ()
      segno.yield
    }
    segno.yield
  }
  return
}
