// RUN: segno-opt %s --segno-upstream-to-llvm --split-input-file | FileCheck %s

// CHECK-LABEL: llvm.func internal @twice
// CHECK-NEXT:    llvm.add %arg0, %arg0
// CHECK-LABEL: llvm.func @main() -> i32
// CHECK-NEXT:    llvm.call @segno.main()
// CHECK-NEXT:    %[[ZERO:.*]] = llvm.mlir.constant(0 : i32)
// CHECK-NEXT:    llvm.return %[[ZERO]]
// CHECK:       llvm.func internal @segno.main()
// EXAMPLE: --segno-upstream-to-llvm
func.func private @twice(%x: i64) -> i64 {
  %y = arith.addi %x, %x : i64
  return %y : i64
}
func.func @main() {
  return
}

// -----

// CHECK:       llvm.mlir.global {{.*}}("f.src:2:3: error: too large\00")
// CHECK-LABEL: llvm.func @checked
// CHECK-NEXT:    llvm.cond_br %arg0, ^[[GOOD:.*]], ^[[BAD:.*]]
// CHECK-NEXT:  ^[[BAD]]:
// CHECK:         llvm.call @segno_fail
// CHECK-NEXT:    llvm.unreachable
// CHECK-NEXT:  ^[[GOOD]]:
func.func @checked(%fits: i1) {
  cf.assert %fits, "too large" loc("f.src":2:3)
  return
}

// -----

// A declaration stays external, and a status is passed on as it is.
// CHECK-LABEL: llvm.func @status() -> i32
// CHECK-NEXT:  llvm.func @main() -> i32 {
// CHECK-NEXT:    %[[STATUS:.*]] = llvm.call @status()
// CHECK-NEXT:    llvm.return %[[STATUS]]
// CHECK-NOT:   segno.main
func.func private @status() -> i32
func.func @main() -> i32 {
  %status = call @status() : () -> i32
  return %status : i32
}
