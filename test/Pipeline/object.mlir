// C calls two objects, from several threads and from inside their callbacks.
// RUN: segno build --emit=obj %S/Inputs/counter.mlir -o %t.counter.o
// RUN: for level in -O0 -O2; do \
// RUN:   segno build --emit=obj $level %s -o %t.o && \
// RUN:   %cc -std=c11 -Wall -Werror -pthread -I %root/include %S/Inputs/host.c %t.o %t.counter.o \
// RUN:     -L %build/lib -lSegnoRuntime -lgmp -lm -o %t && \
// RUN:   { not %t 2>&1 | FileCheck %s; } && \
// RUN:   { SEGNO_NURSERY=1 not %t 2>&1 | FileCheck %s; } || exit 1; \
// RUN: done
// RUN: llvm-nm --extern-only --defined-only --just-symbol-name %t.o | FileCheck %s --check-prefix=SYMBOLS --implicit-check-not={{.}} --match-full-lines

// SYMBOLS: _mlir_ciface_countSubsets
// SYMBOLS: callUnderReset
// SYMBOLS: countSubsets
// SYMBOLS: flip

// Seven subsets of 1..8 sum to 9: four pairs and three triples.
// CHECK:      plain: 7
// CHECK-NEXT: callbacks: 256 7
// CHECK-NEXT: threads: 28 28 28 28
// CHECK-NEXT: counter: 0 1 4 9
// CHECK-NEXT: collected: yes

func.func private @onLeaf()

func.func @flip() -> i1 {
  // A reset on the far side of a C frame does not count.
  // CHECK-NEXT: object.mlir:[[#@LINE+1]]:10: error: shift has no reset around it
  %bit = segno.shift (%k: !segno.fn<(i1) -> i64>) : i1 {
    %true = arith.constant true
    %false = arith.constant false
    %with = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    %without = segno.apply %k(%false) : !segno.fn<(i1) -> i64>
    %both = arith.addi %with, %without : i64
    segno.yield %both : i64
  }
  return %bit : i1
}

func.func @countSubsets(%items: memref<?xf64>, %target: f64) -> i64
    attributes {llvm.emit_c_interface} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %zero = arith.constant 0.0 : f64
  %size = memref.dim %items, %c0 : memref<?xf64>
  %count = segno.reset -> i64 {
    %sum = scf.for %i = %c0 to %size step %c1 iter_args(%partial = %zero) -> f64 {
      %take = func.call @flip() : () -> i1
      %item = memref.load %items[%i] : memref<?xf64>
      %term = arith.select %take, %item, %zero : f64
      %next = arith.addf %partial, %term : f64
      scf.yield %next : f64
    }
    func.call @onLeaf() : () -> ()
    %hit = arith.cmpf oeq, %sum, %target : f64
    %found = arith.extui %hit : i1 to i64
    segno.yield %found : i64
  }
  return %count : i64
}

func.func @callUnderReset(%callback: () -> i64) -> i64 {
  %r = segno.reset -> i64 {
    %bit = func.call @flip() : () -> i1
    %n = func.call_indirect %callback() : () -> i64
    segno.yield %n : i64
  }
  return %r : i64
}
