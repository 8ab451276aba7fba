// A first-class continuation of contracted CCS comes back as a shift.
// RUN: segno-opt --segno-ds %s | FileCheck %s --implicit-check-not=segno.shift --implicit-check-not=segno.contracted

!k = !segno.cont<i64>
!f = !segno.fn<(i64) -> i64>
!any = !segno.any

module attributes {segno.contracted} {
  %cell = segno.ref : !segno.ref<!f>

  // The shift goes where the capture is, and not before the work that precedes.
  // CHECK-LABEL: segno.lambda "captured"
  // CHECK-NEXT:    %[[N:.*]] = arith.addi
  // CHECK-NEXT:    %[[X:.*]] = segno.shift (%[[R:.*]]: !segno.fn<(i64) -> i64>) : i64 {
  // CHECK-NEXT:      segno.set %{{.*}}, %[[R]]
  // CHECK-NEXT:      segno.yield %[[N]]
  // CHECK-NEXT:    }
  // CHECK-NEXT:    segno.yield %[[X]]
  %captured = segno.lambda "captured" (%x: i64, %k: !k) : !f {
    %n = arith.addi %x, %x : i64
    %r = segno.resumption %k : !k -> !f
    segno.set %cell, %r : !segno.ref<!f>
    %id = segno.identity : !k
    segno.throw %id(%n) : i64
  }

  // Its twin only passes its continuation on.
  // CHECK-LABEL: segno.lambda "passed"
  // CHECK-NEXT:    %[[X:.*]] = segno.apply %captured(
  // CHECK-NEXT:    segno.yield %[[X]]
  %passed = segno.lambda "passed" (%x: i64, %k: !k) : !f {
    segno.call %captured(%x) to %k : !f
  }

  // CHECK-LABEL: segno.lambda "twice" (
  // CHECK-SAME:    %[[X:.*]]: i64)
  // CHECK-NEXT:    segno.shift (%[[R:.*]]: !segno.fn<(i64) -> i64>) : i64 {
  // CHECK-NEXT:      %[[Y:.*]] = segno.apply %[[R]](%[[X]])
  // CHECK-NEXT:      %[[Z:.*]] = segno.apply %[[R]](%[[Y]])
  // CHECK-NEXT:      segno.yield %[[Z]]
  %twice = segno.lambda "twice" (%x: i64, %k: !k) : !f {
    segno.delimit %k : !k {
      segno.throw %k(%x) : i64
    }
  }

  // Its twin has a delimiter, but uses no continuation from outside it.
  // CHECK-LABEL: segno.lambda "delimited"
  // CHECK:         segno.reset
  // CHECK-NEXT:      segno.apply %captured(
  %delimited = segno.lambda "delimited" (%x: i64, %k: !k) : !f {
    segno.delimit %k : !k {
      %id = segno.identity : !k
      segno.call %captured(%x) to %id : !f
    }
  }

  // Only the arm that drops its continuation has a shift.
  // CHECK-LABEL: segno.lambda "dropped"
  // CHECK-NEXT:    cf.cond_br
  // CHECK-NEXT:  ^bb1:
  // CHECK-NEXT:    segno.shift (%{{.*}}: !segno.fn<(i64) -> i1>) : i64 {
  // CHECK-NEXT:      segno.yield %{{.*}} : i1
  // CHECK:       ^bb2:
  // CHECK-NEXT:    segno.yield %{{.*}} : i64
  %dropped = segno.lambda "dropped" (%c: i1, %x: i64, %k: !k) : !segno.fn<(i1, i64) -> i64> {
    segno.branch %c {
      %id = segno.identity : !segno.cont<i1>
      segno.throw %id(%c) : i1
    } else {
      segno.throw %k(%x) : i64
    }
  }

  // call/cc: the inner function drops its own continuation for the outer one.
  // CHECK-LABEL: segno.lambda "escapes"
  // CHECK-NEXT:    segno.shift (%[[R:.*]]: !segno.fn<(i64) -> i64>) : i64 {
  // CHECK-NEXT:      segno.lambda (%[[Y:.*]]: i64)
  // CHECK-NEXT:        segno.shift
  // CHECK-NEXT:          segno.apply %[[R]](%[[Y]])
  // CHECK:           segno.set
  // CHECK-NEXT:      segno.apply %[[R]](
  %escapes = segno.lambda "escapes" (%x: i64, %k: !k) : !f {
    %exit = segno.lambda (%y: i64, %own: !k) : !f {
      segno.throw %k(%y) : i64
    }
    segno.set %cell, %exit : !segno.ref<!f>
    segno.throw %k(%x) : i64
  }

  // A loop that captures its own header is still a loop.
  // CHECK-LABEL: segno.lambda "generator"
  // CHECK-NEXT:    cf.br ^bb1
  // CHECK-NEXT:  ^bb1(
  // CHECK-NEXT:    %[[NEXT:.*]] = segno.shift
  // CHECK:         cf.br ^bb1(%[[NEXT]] : i64)
  %generator = segno.lambda "generator" (%x: i64, %k: !k) : !f {
    %loop = segno.letrec : !k {
      %again = segno.cont (%i: i64) {
        %r = segno.resumption %again : !k -> !f
        segno.set %cell, %r : !segno.ref<!f>
        %id = segno.identity : !k
        segno.throw %id(%i) : i64
      }
      segno.yield %again : !k
    }
    segno.throw %loop(%x) : i64
  }

  // One shift cannot capture two continuations, so the inner one is a function.
  // CHECK-LABEL: segno.lambda "both"
  // CHECK-NEXT:    segno.shift (%[[R:.*]]: !segno.fn<(i64) -> i64>) : i64 {
  // CHECK-NEXT:      %[[J:.*]] = segno.lambda
  // CHECK-NEXT:        segno.reset
  // CHECK-NEXT:          %[[SQUARE:.*]] = arith.muli
  // CHECK-NEXT:          segno.apply %[[R]](%[[SQUARE]])
  // CHECK:           segno.set %{{.*}}, %[[J]]
  // CHECK-NEXT:      segno.apply %[[R]](
  %both = segno.lambda "both" (%x: i64, %k: !k) : !f {
    %j = segno.cont (%y: i64) {
      %square = arith.muli %y, %y : i64
      segno.throw %k(%square) : i64
    }
    %r = segno.resumption %j : !k -> !f
    segno.set %cell, %r : !segno.ref<!f>
    segno.throw %k(%x) : i64
  }

  // A dynamic resumption takes any number of values, which no lambda does.
  // CHECK-LABEL: segno.lambda "empty"
  // CHECK:         segno.reset
  // CHECK-NEXT:      segno.shift (%[[R:.*]]: !segno.any)
  // CHECK-NEXT:        segno.yield %[[R]]
  %empty = segno.lambda "empty" (%k: !segno.cont<!any>) : !any {
    %id = segno.identity : !segno.cont<!any>
    %r = segno.resumption %id : !segno.cont<!any> -> !any
    segno.throw %k(%r) : !any
  }
}
