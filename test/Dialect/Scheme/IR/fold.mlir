// A primitive folds only where it cannot fail.
// RUN: segno-opt %s --canonicalize | FileCheck %s

// CHECK-LABEL: @sum
// CHECK-NEXT: scheme.constant 5
// CHECK-NEXT: return
func.func @sum() -> !segno.any {
  %a = scheme.constant 2
  %b = scheme.constant 3
  %c = scheme.primitive "%+"(%a, %b)
  return %c : !segno.any
}

// CHECK-LABEL: @overflow
// CHECK: scheme.primitive "%+"
func.func @overflow() -> !segno.any {
  %a = scheme.constant 4611686018427387903
  %c = scheme.primitive "%+"(%a, %a)
  return %c : !segno.any
}

// CHECK-LABEL: @unused_fault
// CHECK: scheme.primitive "%+"
func.func @unused_fault() {
  %a = scheme.constant true
  %c = scheme.primitive "%+"(%a, %a)
  return
}

// CHECK-LABEL: @fresh_pair
// CHECK-NEXT: return %arg1
func.func @fresh_pair(%a: !segno.any, %b: !segno.any) -> !segno.any {
  %pair = scheme.primitive "cons"(%a, %b)
  %c = scheme.primitive "cdr"(%pair)
  return %c : !segno.any
}

// CHECK-LABEL: @changed_pair
// CHECK: scheme.primitive "car"
func.func @changed_pair(%a: !segno.any, %b: !segno.any) -> !segno.any {
  %pair = scheme.primitive "cons"(%a, %b)
  %void = scheme.primitive "%set-car!"(%pair, %b)
  %c = scheme.primitive "car"(%pair)
  return %c : !segno.any
}
