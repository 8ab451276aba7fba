// Inlined library code takes the location of the call. Code whose location is
// merely unknown does not.
// DEFINE: %{opt} = segno-opt %s --mlir-print-debuginfo --mlir-print-local-scope
// RUN: %{opt} --segno-axioms | FileCheck %s
// RUN: %{opt} --segno-cps --segno-contract --segno-specialize | FileCheck %s

// CHECK: arith.divsi {{.*}} loc("user":1:1)
// CHECK: arith.remsi {{.*}} loc(unknown)
#library = loc(fused<#segno.library>[unknown])
!binary = !segno.fn<(i64, i64) -> i64>
%entry = segno.lambda (%a: i64, %b: i64) : !binary {
  %divide = segno.lambda (%x: i64, %y: i64) : !binary {
    %z = arith.divsi %x, %y : i64 loc(#library)
    segno.yield %z : i64
  } loc(#library)
  %reduce = segno.lambda (%x: i64, %y: i64) : !binary {
    %z = arith.remsi %x, %y : i64 loc(unknown)
    segno.yield %z : i64
  } loc(unknown)
  %c = segno.apply %divide(%a, %b) : !binary loc("user":1:1)
  %d = segno.apply %reduce(%c, %b) : !binary loc("user":2:1)
  segno.yield %d : i64
}
segno.export "entry" = %entry : !binary
