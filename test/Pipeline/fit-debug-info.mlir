// DEFINE: %{opt} = segno-opt %s --mlir-print-debuginfo --mlir-print-local-scope
// RUN: %{opt} --segno-fit-debug-info | FileCheck %s --implicit-check-not=di_subprogram
// RUN: %{opt} --segno-fit-debug-info=line-tables | FileCheck %s --check-prefix=LINES

// The library's location goes, and the user's stays.
// CHECK: llvm.call @f() : () -> () loc(unknown)
// CHECK: llvm.return loc("f.src":3:1)

// With line tables, library code is at line 0, which debuggers step over.
// LINES: llvm.call @f() : () -> () loc("f.src":0:0)
// LINES: llvm.return loc("f.src":3:1)
// LINES: } loc(fused<#llvm.di_subprogram<{{.*}}name = "f"

// EXAMPLE: --mlir-print-debuginfo --mlir-print-local-scope --segno-fit-debug-info SHOWING @f
llvm.func @f() {
  llvm.call @f() : () -> () loc(fused<#segno.library>[unknown])
  llvm.return loc("f.src":3:1)
} loc("f.src":1:1)
