// RUN: segno-opt --split-input-file --segno-pack-live-values=max-live=2 %s | FileCheck %s
// RUN: segno-opt --split-input-file --segno-pack-live-values %s | not grep -E 'segno\.(pack|field)'
// RUN: not segno-opt --split-input-file --segno-pack-live-values=max-live=1 %s 2>&1 | grep 'at least 2'

// The two that die last share a record, which the frame holds in their place.
// CHECK-LABEL: "three" (
// CHECK-SAME: %[[A:[^ ]*]]: !segno.any, %[[B:[^ ]*]]: !segno.any, %[[F:[^ ]*]]: !segno.any,
// CHECK-NEXT: %[[R:.*]] = segno.pack %[[A]], %[[B]]
// CHECK-NEXT: segno.cont
// CHECK-NEXT: segno.ref %[[F]]
// CHECK-NEXT: %[[X:.*]] = segno.field %[[R]][0]
// CHECK-NEXT: %[[Y:.*]] = segno.field %[[R]][1]
// CHECK-NEXT: segno.call %[[X]](%[[Y]]
// EXAMPLE: --segno-pack-live-values=max-live=2
module attributes {segno.contracted} {
  %three = segno.lambda "three" (%a: !segno.any, %b: !segno.any, %f: !segno.any,
      %k: !segno.cont<!segno.any>) : !segno.any {
    %j = segno.cont (%unused: !segno.any) {
      %next = segno.ref %f : !segno.ref<!segno.any>
      segno.call %a(%b) to %k : !segno.any
    }
    segno.call %g() to %j : !segno.any
  }
  %g = segno.free "g" : !segno.any
}

// -----

// A frame that needs one field does not keep the other alive.
// CHECK-LABEL: "dead" (
// CHECK-SAME: %{{[^ ]*}}: !segno.any, %[[A:[^ ]*]]: !segno.any, %[[B:[^ ]*]]: !segno.any,
// CHECK-NEXT: %[[R:.*]] = segno.pack %[[A]], %[[B]]
// CHECK-NEXT: segno.ref
// CHECK-NEXT: %[[Y:.*]] = segno.field %[[R]][1]
// CHECK-NEXT: segno.cont
// CHECK-NEXT: segno.throw %{{.*}}(%[[Y]])
// CHECK-NEXT: }
// CHECK-NEXT: %[[X:.*]] = segno.field %[[R]][0]
// CHECK-NEXT: segno.call %[[X]]()
module attributes {segno.contracted} {
  %dead = segno.lambda "dead" (%c: !segno.any, %a: !segno.any, %b: !segno.any,
      %k: !segno.cont<!segno.any>) : !segno.any {
    %cell = segno.ref %c : !segno.ref<!segno.any>
    %j = segno.cont (%unused: !segno.any) {
      segno.throw %k(%b) : !segno.any
    }
    segno.call %a() to %j : !segno.any
  }
}

// -----

// Values that are not live together, and typed ones, are left alone.
// CHECK-LABEL: "apart" (
// CHECK-NOT: segno.pack
module attributes {segno.contracted} {
  %apart = segno.lambda "apart" (%cell: !segno.ref<!segno.any>, %m: i64, %n: i64, %o: i64,
      %k: !segno.cont<i64, i64, i64>)
      : !segno.fn<(!segno.ref<!segno.any>, i64, i64, i64) -> (i64, i64, i64)> {
    %a = segno.get %cell : !segno.ref<!segno.any>
    segno.set %cell, %a : !segno.ref<!segno.any>
    %b = segno.get %cell : !segno.ref<!segno.any>
    segno.set %cell, %b : !segno.ref<!segno.any>
    %c = segno.get %cell : !segno.ref<!segno.any>
    segno.set %cell, %c : !segno.ref<!segno.any>
    segno.throw %k(%m, %n, %o) : i64, i64, i64
  }
}
