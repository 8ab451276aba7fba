// Inputs/version1.mlirbc is this file as version 1 wrote it, and must always
// load. Add a file for each new version, and never write an old one again.
// RUN: segno-opt %s > %t.text
// RUN: segno-opt %S/Inputs/version1.mlirbc | diff %t.text -
// RUN: segno-opt %s --emit-bytecode | segno-opt | diff %t.text -

// A file from a later version is refused.
// RUN: not segno-opt %S/Inputs/version99.mlirbc 2>&1 | FileCheck %s
// CHECK: this file has version 99 of the 'segno' dialect, but this Segno reads only up to version

func.func @sum(%tag: !segno.any, %n: i64) -> i64 {
  %cell = segno.ref %n : !segno.ref<i64>
  %read = segno.lambda "read" () : !segno.fn<() -> i64> {
    %x = segno.get %cell : !segno.ref<i64>
    segno.yield %x : i64
  }
  %r = segno.reset -> i64 {
    %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      %y = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
      segno.yield %y : i64
    }
    segno.set %cell, %x : !segno.ref<i64>
    %y = segno.apply %read() : !segno.fn<() -> i64>
    segno.yield %y : i64
  }
  segno.reset zero level 2 at %tag {
    segno.shift as control0 level 2 at %tag (%k: !segno.fn<() -> ()>) {
      segno.yield
    }
    segno.yield
  }
  return %r : i64
}
