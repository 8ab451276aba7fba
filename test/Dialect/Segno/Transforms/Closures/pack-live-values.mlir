// RUN: segno-opt --split-input-file --segno-pack-live-values=max-live=2 %s | FileCheck %s
// RUN: segno-opt --split-input-file --segno-pack-live-values %s | not grep -E 'segno\.(pack|field|make|extract)'
// RUN: segno-opt --split-input-file --segno-pack-live-values=max-live=2 --segno-convert-closures %s | \
// RUN:   FileCheck %s --check-prefix=CLOSED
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

// Values that are not live together are left alone, as are typed ones that no
// other function needs.
// CHECK-LABEL: "apart" (
// CHECK-NOT: segno.{{pack|make}}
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

// -----

// Typed values are packed for a closure. Its loop reads them before it starts.
// CHECK-LABEL: "typed" (
// CHECK-SAME: %[[A:[^ ]*]]: i64, %[[B:[^ ]*]]: i1, %[[C:[^ ]*]]: i64,
// CHECK-NEXT: %[[R:.*]] = segno.make(%[[B]], %[[A]]) : !segno.record<i1, i64>
// CHECK-NEXT: segno.cont
// CHECK-NEXT: %[[X:.*]] = segno.extract %[[R]][1]
// CHECK-NEXT: %[[Y:.*]] = segno.extract %[[R]][0]
// CHECK-NEXT: segno.letrec {{.*}} {
// CHECK-NEXT: segno.cont
// CHECK-NEXT: arith.addi %{{.*}}, %[[C]]
// CHECK-NEXT: arith.muli %{{.*}}, %[[X]]
// CHECK-NEXT: segno.branch %[[Y]]
module attributes {segno.contracted} {
  %typed = segno.lambda "typed" (%a: i64, %b: i1, %c: i64, %k: !segno.cont<i64>)
      : !segno.fn<(i64, i1, i64) -> i64> {
    %j = segno.cont (%start: i64) {
      %loop = segno.letrec : !segno.cont<i64> {
        %again = segno.cont (%n: i64) {
          %sum = arith.addi %n, %c : i64
          %product = arith.muli %sum, %a : i64
          segno.branch %b {
            segno.throw %again(%product) : i64
          } else {
            segno.throw %k(%product) : i64
          }
        }
        segno.yield %again : !segno.cont<i64>
      }
      segno.throw %loop(%start) : i64
    }
    segno.call %g() to %j : !segno.fn<() -> i64>
  }
  %g = segno.free "g" : !segno.fn<() -> i64>
}

// -----

// Variables that a join uses stay in registers.
// CHECK-LABEL: "variables" (
// CHECK-NOT: segno.make
module attributes {segno.contracted} {
  %variables = segno.lambda "variables" (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %a = segno.ref %n : !segno.ref<i64>
    %b = segno.ref %n : !segno.ref<i64>
    %c = segno.ref %n : !segno.ref<i64>
    %j = segno.cont () {
      segno.set %a, %n : !segno.ref<i64>
      segno.set %b, %n : !segno.ref<i64>
      %last = segno.get %c : !segno.ref<i64>
      segno.throw %k(%last) : i64
    }
    segno.throw %j()
  }
}

// -----

// Local functions are packed too, unless they capture nothing. A call of one
// still knows its code.
// CHECK-LABEL: "functions" (
// CHECK: segno.make(%second, %first)
// CHECK-NOT: segno.make
// CLOSED-LABEL: segno.code known "functions" (
// CLOSED: %[[F:.*]] = segno.extract %{{.*}}[1]
// CLOSED-NEXT: segno.enter %first [%[[F]] :
!f = !segno.fn<() -> i64>
module attributes {segno.contracted} {
  %functions = segno.lambda "functions" (%m: i64, %n: i64, %k: !segno.cont<i64>)
      : !segno.fn<(i64, i64) -> i64> {
    %closed = segno.lambda "closed" (%r: !segno.cont<i64>) : !f {
      segno.call %g() to %r : !f
    }
    %first = segno.lambda "first" (%r: !segno.cont<i64>) : !f {
      segno.throw %r(%m) : i64
    }
    %second = segno.lambda "second" (%r: !segno.cont<i64>) : !f {
      segno.throw %r(%n) : i64
    }
    %j = segno.cont (%x: i64) {
      %c = arith.cmpi slt, %x, %m : i64
      segno.branch %c {
        segno.call %first() to %k : !f
      } else {
        segno.branch %c {
          segno.call %second() to %k : !f
        } else {
          segno.call %closed() to %k : !f
        }
      }
    }
    segno.call %g() to %j : !f
  }
  %g = segno.free "g" : !f
}

// -----

// A delimiter's body takes its tensors over, which a record would share.
// CHECK-LABEL: "tensors" (
// CHECK-NOT: segno.make
!t = tensor<4xf32>
module attributes {segno.contracted} {
  %tensors = segno.lambda "tensors" (%a: !t, %b: !t, %c: !t, %k: !segno.cont<!t>)
      : !segno.fn<(!t, !t, !t) -> !t> {
    segno.delimit %k : !segno.cont<!t> {
      %id = segno.identity : !segno.cont<!t>
      %sum = arith.addf %a, %b : !t
      %all = arith.addf %sum, %c : !t
      segno.throw %id(%all) : !t
    }
  }
}
