// A module with dynamic calls and no op of a language gets the one whose
// attribute it bears. Otherwise the client's own language comes before Scheme.
// Inlining the lambda must not make its rest list in another language.

// RUN: segno-test-language %s %t.o
// RUN: llvm-nm %t.o | FileCheck %s --check-prefix=TOY --implicit-check-not=segno_fail
// TOY: toy_

// RUN: sed 's/^module/& attributes {scheme.module}/' %s > %t.mlir
// RUN: segno-test-language %t.mlir %t.o
// RUN: llvm-nm %t.o | FileCheck %s --implicit-check-not=toy_
// RUN: segno build --emit=obj %s -o %t.o
// RUN: llvm-nm %t.o | FileCheck %s
// CHECK: segno_fail_not_procedure

module {
  memref.global @kept : memref<!segno.any> = uninitialized

  func.func @main() {
    %pass = segno.lambda rest (%f: !segno.any, %more: !segno.any) : !segno.any {
      %r = segno.apply %f(%more) : !segno.any
      segno.yield %r : !segno.any
    }
    %often = segno.lambda (%f: !segno.any) : !segno.any {
      %r = segno.apply %pass(%f, %f, %f) : !segno.any
      segno.yield %r : !segno.any
    }
    %kept = memref.get_global @kept : memref<!segno.any>
    memref.store %often, %kept[] : memref<!segno.any>
    return
  }
}
