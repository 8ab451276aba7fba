// RUN: segno-opt --segno-lower-delimiters --split-input-file %s | FileCheck %s

// An abort that is sure of its answer type needs no frame.
// CHECK-LABEL: "sure"
// CHECK-NOT:   segno.frames
// CHECK:       segno.shift (%{{.*}}: !segno.fn<(f64) -> i64>) : f64 {
// CHECK-NOT:   segno.frames
func.func @sure(%n: i64) -> i64 {
  %r = segno.reset -> i64 {
    %never = segno.abort(%n) : (i64) -> f64
    %m = arith.fptosi %never : f64 to i64
    segno.yield %m : i64
  }
  return %r : i64
}

// -----

// CHECK-LABEL: "mistaken"
// CHECK:       segno.frames unwind
func.func @mistaken(%n: i64, %x: f64) -> i64 {
  %r = segno.reset -> i64 {
    segno.abort(%x) : (f64) -> ()
    segno.yield %n : i64
  }
  return %r : i64
}

// -----

// A shift would skip the clean-up.
// CHECK-LABEL: "cleans"
// CHECK:       segno.frames unwind
func.func @cleans(%n: i64) -> i64 {
  %r = segno.reset -> i64 {
    segno.finally {
      segno.abort(%n) : (i64) -> ()
      segno.yield
    } cleanup {
      vector.print %n : i64
      segno.yield
    }
    segno.yield %n : i64
  }
  return %r : i64
}
