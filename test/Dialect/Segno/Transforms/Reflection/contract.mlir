// RUN: segno-opt %s --segno-cps --segno-contract | FileCheck %s

// CHECK: module attributes {segno.contracted}

// The body of a shift runs in place, under the identity.
// CHECK-LABEL: %twice = segno.lambda
// CHECK-NEXT:    %resume = segno.resumption %k
// CHECK-NEXT:    %id = segno.identity
// CHECK-NEXT:    segno.call %resume(%arg0) to %id
%twice = segno.lambda "twice" (%x: i64) : !segno.fn<(i64) -> i64> {
  %y = segno.shift (%resume: !segno.fn<(i64) -> f64>) : i64 {
    %z = segno.apply %resume(%x) : !segno.fn<(i64) -> f64>
    segno.yield %z : f64
  }
  segno.yield %y : i64
}

// As a value, S is λw j. w (λy k. k (j y)) (λx. x).
// CHECK-LABEL: %value = segno.lambda
// CHECK-NEXT:    segno.lambda (%[[W:.*]]: !segno.any, %[[J:.*]]: !segno.cont<!segno.any>)
// CHECK-NEXT:      %resume = segno.resumption %[[J]]
// CHECK-NEXT:      %id = segno.identity
// CHECK-NEXT:      segno.call %[[W]](%resume) to %id
%value = segno.lambda "value" () : !segno.any {
  %S = segno.shifter : !segno.any
  segno.yield %S : !segno.any
}
