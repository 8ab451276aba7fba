// In contracted CCS a continuation belongs to the delimiter that uses it, and
// calling a resumption captures nothing.

// RUN: segno-opt --segno-print-control %s | FileCheck %s

module attributes {segno.contracted} {
  %pause = segno.lambda "pause" (%k: !segno.cont<!segno.any>) : !segno.any {
    %resume = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
    %id = segno.identity : !segno.cont<!segno.any>
    segno.throw %id(%resume) : !segno.any
  }
  // CHECK-LABEL: segno.lambda "main"
  %main = segno.lambda "main" (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    %done = segno.cont (%x: !segno.any) {
      segno.throw %k()
    }
    %outside = segno.cont (%resume: !segno.any) {
      // CHECK: segno.call {{.*}} {reach = "none"}
      segno.call %resume(%resume) to %done : !segno.any
    }
    %id = segno.identity : !segno.cont<!segno.any>
    %inside = segno.cont (%x: !segno.any) {
      segno.throw %id(%x) : !segno.any
    }
    segno.delimit %outside : !segno.cont<!segno.any> {
      // CHECK: segno.call %pause() {{.*}} {reach = "shift"}
      segno.call %pause() to %inside : !segno.any
    }
  // CHECK: } {reach = "none"}
  }
  segno.export "main" = %main : !segno.fn<() -> ()>
}
