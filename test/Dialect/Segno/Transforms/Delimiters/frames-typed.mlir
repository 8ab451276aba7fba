// A typed shift0 needs no Scheme, no box and no GMP. At -O0 no axiom removes it.
// RUN: segno-opt %s --segno-lower-delimiters | FileCheck %s \
// RUN:   --implicit-check-not=scheme. --implicit-check-not=segno.ref
// RUN: for level in -O0 -O2; do \
// RUN:   segno build $level --emit=obj %s -o %t.o && \
// RUN:   %cc %t.o -L %build/lib -lSegnoRuntime -lm -o %t && \
// RUN:   test "$(%t)" = 40.5 || exit 1; \
// RUN: done

// The float goes straight to the segment that takes it.
// CHECK: %[[START:.*]] = arith.constant 4.5
// CHECK: segno.frames push_prompt
// CHECK: segno.frames cut
// CHECK: %[[SEGMENT:.*]] = segno.frames resume{{.*}} -> !segno.fn<(f64) -> ()>
// CHECK-NEXT: segno.apply %[[SEGMENT]](%[[START]])
func.func @main() {
  %start = arith.constant 4.5 : f64
  %three = arith.constant 3.0 : f64
  %r = segno.reset zero -> f64 {
    %x = segno.shift as shift0 (%k: !segno.fn<(f64) -> f64>) : f64 {
      %once = segno.apply %k(%start) : !segno.fn<(f64) -> f64>
      %twice = segno.apply %k(%once) : !segno.fn<(f64) -> f64>
      segno.yield %twice : f64
    }
    %y = arith.mulf %x, %three : f64
    segno.yield %y : f64
  }
  vector.print %r : f64
  return
}
