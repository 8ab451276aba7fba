// The stock tools can finish what the named pipeline leaves.
// RUN: segno-opt --segno-compile %root/test/Conversion/FuncToSegno/subsets.mlir \
// RUN:   | mlir-translate --mlir-to-llvmir | FileCheck %s
// CHECK: define i32 @main()

// An op of an unknown dialect passes through CPS, and stops at code generation.
// RUN: segno build --emit=ccs %s | FileCheck %s --check-prefix=CCS
// RUN: not segno build %s -o %t 2>&1 | FileCheck %s --check-prefix=ERROR
func.func @main() {
  segno.reset {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    // CCS: "unheard.of"() {size = 3 : i64}
    // ERROR: named-pipeline.mlir:[[#@LINE+1]]:5: error: 'unheard.of' op has no lowering to LLVM
    "unheard.of"() {size = 3} : () -> ()
    segno.yield
  }
  return
}
