// The stock mlir-opt loads Segno as a dialect plugin, as a pass plugin, or as
// both, and runs its passes among its own.
// DEFINE: %{plugin} = %build/lib/SegnoPlugin.so
// DEFINE: %{passes} = '--pass-pipeline=builtin.module(canonicalize,segno-cps)'
// RUN: mlir-opt %s --load-dialect-plugin=%{plugin} | FileCheck %s --check-prefix=DIRECT
// RUN: mlir-opt %s --load-dialect-plugin=%{plugin} --load-pass-plugin=%{plugin} %{passes} | FileCheck %s
// RUN: echo 'func.func private @plain()' | mlir-opt --load-pass-plugin=%{plugin} %{passes} | FileCheck %s --check-prefix=PLAIN

// DIRECT: segno.reset -> i64
// PLAIN:  func.func private @plain()
// CHECK:  segno.lambda "five"
// CHECK:    arith.constant 5
// CHECK:    segno.delimit
func.func @five() -> i64 {
  %r = "segno.reset"() ({
    %two = arith.constant 2 : i64
    %three = arith.constant 3 : i64
    %sum = arith.addi %two, %three : i64
    "segno.shift"() ({
    ^bb0(%k: !segno.fn<() -> i64>):
      "segno.yield"(%sum) : (i64) -> ()
    }) : () -> ()
    "segno.yield"(%two) : (i64) -> ()
  }) : () -> i64
  return %r : i64
}
