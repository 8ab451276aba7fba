// The notation. test/Dialect/Segno/Analysis tests what the analysis finds.
// RUN: segno-opt %s --segno-print-control | FileCheck %s

// The call captures, and the shift meets the reset, so `main` does not capture.
// CHECK-LABEL: segno.lambda "pause"
// CHECK:         } {answers = [[ANSWERS:[0-9]+]] : i64}
// CHECK-NEXT:    segno.yield{{$}}
// CHECK-NEXT:  } {reach = "shift"}
// CHECK-LABEL: segno.lambda "main"
// CHECK-NEXT:    segno.reset attributes {answers = [[ANSWERS]] : i64}
// CHECK-NEXT:      segno.apply %pause() {reach = "shift"}
// CHECK:       } {reach = "none"}
// EXAMPLE: --segno-print-control
%pause = segno.lambda "pause" () : !segno.fn<() -> ()> {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.yield
  }
  segno.yield
}
%main = segno.lambda "main" () : !segno.fn<() -> ()> {
  segno.reset {
    segno.apply %pause() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "main" = %main : !segno.fn<() -> ()>
