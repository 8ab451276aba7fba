// RUN: segno-opt %s --split-input-file --mlir-print-debuginfo --mlir-print-local-scope > %t
// RUN: FileCheck %s < %t
// RUN: segno-opt %t --split-input-file --mlir-print-debuginfo --mlir-print-local-scope \
// RUN:   --pass-pipeline='builtin.module(segno-upgrade)' | FileCheck %s

// CHECK-LABEL: segno.lambda "old"
// CHECK-NEXT:    segno.yield loc(fused<#segno.library>[unknown])
// CHECK:       segno.export "segno_main" as program
%old = segno.lambda "old" () : !segno.fn<() -> ()> {
  segno.yield loc(unknown)
}
segno.export "segno_main" = %old : !segno.fn<() -> ()>

// -----

// CHECK-LABEL: segno.lambda "marks"
// CHECK: segno.lambda "two"
// CHECK: } {scheme.arity = 4 : i64}
// CHECK: segno.lambda "keys"
// CHECK: } {scheme.arity = -2 : i64, scheme.kind = #scheme.kind<takes_keywords>}
// CHECK: segno.lambda ()
// CHECK: } {scheme.kind = #scheme.kind<continuation>}
// CHECK: segno.lambda ()
// CHECK: } {scheme.arity = 18446744073709551616 : i66}
// CHECK: segno.lambda "#12x"
// CHECK: } loc
%marks = segno.lambda "marks" () : !segno.fn<() -> ()> {
  %0 = segno.lambda "#4#two" () : !segno.fn<() -> ()> { segno.yield }
  %1 = segno.lambda "#-2##:keys" () : !segno.fn<() -> ()> { segno.yield }
  %2 = segno.lambda "#continuation" () : !segno.fn<() -> ()> { segno.yield }
  %3 = segno.lambda "#18446744073709551616#" () : !segno.fn<() -> ()> { segno.yield }
  %4 = segno.lambda "#12x" () : !segno.fn<() -> ()> { segno.yield }
  segno.yield
}
segno.export "segno_main" = %marks : !segno.fn<() -> ()>

// -----

// CHECK-LABEL: segno.lambda "#4#new"
// CHECK-NEXT:    segno.yield loc(unknown)
%new = segno.lambda "#4#new" () : !segno.fn<() -> ()> {
  segno.yield loc(unknown)
}
segno.export "segno_main" as program = %new : !segno.fn<() -> ()>

// -----

// CHECK-LABEL: segno.lambda "dynamic"
// CHECK:       segno.export "term" as term
// EXAMPLE: --segno-upgrade
%dynamic = segno.lambda "dynamic" () : !segno.fn<() -> !segno.any> {
  %x = segno.free "x" : !segno.any
  segno.yield %x : !segno.any
}
segno.export "term" = %dynamic : !segno.fn<() -> !segno.any>

// -----

// CHECK-LABEL: segno.lambda "typed"
// CHECK:         segno.yield loc(unknown)
// CHECK:       segno.export "term" as function
// CHECK:       segno.export "segno_main" as function
// CHECK:       segno.export "other" =
%typed = segno.lambda "typed" () : !segno.fn<() -> ()> {
  segno.reset {
    segno.yield
  }
  segno.yield loc(unknown)
}
segno.export "term" = %typed : !segno.fn<() -> ()>
segno.export "segno_main" = %typed : !segno.fn<() -> ()>
segno.export "other" = %typed : !segno.fn<() -> ()>

// -----

// CHECK-LABEL: module @lowered attributes {segno.program = true}
module @lowered {
  llvm.func @worker() attributes {segno.preserve_none}
  llvm.func @segno_main() { llvm.return }
}

// -----

// CHECK-LABEL: module @plain {
module @plain {
  llvm.func @segno_main() { llvm.return }
}
