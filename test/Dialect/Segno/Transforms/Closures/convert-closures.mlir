// RUN: segno-opt --split-input-file --segno-convert-closures %s | FileCheck %s
// Closed CCS reads back, and a second run changes nothing.
// RUN: segno-opt --split-input-file --segno-convert-closures %s -o %t
// RUN: segno-opt --split-input-file --segno-convert-closures %t | diff %t -

// A function that escapes gets a closure where it was defined.
// CHECK-LABEL: segno.code known "adder" (
// CHECK-SAME: %[[N:.*]]: i64, %[[K:.*]]: !segno.cont
// CHECK-NEXT: %[[F:.*]] = segno.closure %add [%[[N]] : i64]
// CHECK-NEXT: segno.throw %[[K]](%[[F]])
// CHECK: %add = segno.code "add" [%[[M:.*]]: i64] in %self (%[[X:.*]]: i64,
// CHECK-NEXT: arith.addi %[[M]], %[[X]]
// EXAMPLE: --segno-convert-closures
module attributes {segno.contracted} {
  %adder = segno.lambda "adder" (%n: i64, %k: !segno.cont<!segno.fn<(i64) -> i64>>)
      : !segno.fn<(i64) -> !segno.fn<(i64) -> i64>> {
    %add = segno.lambda "add" (%x: i64, %j: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
      %sum = arith.addi %n, %x : i64
      segno.throw %j(%sum) : i64
    }
    segno.throw %k(%add) : !segno.fn<(i64) -> i64>
  }
}

// -----

// One that is only called gets its captures as arguments, and a constant is
// copied instead.
// CHECK-LABEL: segno.code known "called" (
// CHECK-SAME: %[[N:.*]]: i64, %[[K:.*]]: !segno.cont
// CHECK-NEXT: segno.enter %add [%[[N]] : i64] (%[[N]] : i64) to %[[K]]
// CHECK: %add = segno.code known "add" [%{{[^ ]*}}: i64] (
// CHECK-NEXT: arith.constant 7
// CHECK-NOT: segno.closure
module attributes {segno.contracted} {
  %called = segno.lambda "called" (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %seven = arith.constant 7 : i64
    %add = segno.lambda "add" (%x: i64, %j: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
      %sum = arith.addi %n, %x : i64
      %more = arith.addi %sum, %seven : i64
      segno.throw %j(%more) : i64
    }
    segno.call %add(%n) to %k : !segno.fn<(i64) -> i64>
  }
}

// -----

// A join that stays in its function stays a label.
// CHECK-LABEL: segno.code known "join" (
// CHECK-NEXT: %[[J:.*]] = segno.cont
// CHECK-COUNT-2: segno.throw %[[J]]
// CHECK-NOT: segno.code
module attributes {segno.contracted} {
  %join = segno.lambda "join" (%c: i1, %n: i64, %k: !segno.cont<i64>) : !segno.fn<(i1, i64) -> i64> {
    %j = segno.cont (%x: i64) {
      %sum = arith.addi %n, %x : i64
      segno.throw %k(%sum) : i64
    }
    segno.branch %c {
      segno.throw %j(%n) : i64
    } else {
      segno.throw %j(%n) : i64
    }
  }
}

// -----

// One that is passed to a call is code. Only the arm with the call allocates
// it, with its collected capture first. The other arms enter it, and a native
// call returns to it through a label.
// CHECK-LABEL: segno.code known "frame" (
// CHECK-SAME: %[[F:[^ ]*]]: !segno.fn<() -> i64>, %[[N:.*]]: i64, %[[K:.*]]: !segno.cont
// CHECK-NEXT: segno.branch
// CHECK-NEXT: %[[J:.*]] = segno.closure %[[CODE:.*]] [%[[K]], %[[N]] : !segno.cont<i64>, i64]
// CHECK-NEXT: segno.call %[[F]]() to %[[J]]
// CHECK-NEXT: else
// CHECK-NEXT: segno.branch
// CHECK-NEXT: segno.enter %[[CODE]] [%[[K]], %[[N]] : {{.*}}] (%[[N]] : i64)
// CHECK-NEXT: else
// CHECK-NEXT: %[[BACK:.*]] = segno.cont (%[[X:.*]]: i64)
// CHECK-NEXT: segno.enter %[[CODE]] [%[[K]], %[[N]] : {{.*}}] (%[[X]] : i64)
// CHECK: segno.delimit %[[BACK]]
// CHECK-NEXT: segno.call %[[F]]()
module attributes {segno.contracted} {
  %frame = segno.lambda "frame" (%c: i1, %f: !segno.fn<() -> i64>, %n: i64, %k: !segno.cont<i64>)
      : !segno.fn<(i1, !segno.fn<() -> i64>, i64) -> i64> {
    %j = segno.cont (%x: i64) {
      %sum = arith.addi %n, %x : i64
      segno.throw %k(%sum) : i64
    }
    segno.branch %c {
      segno.call %f() to %j : !segno.fn<() -> i64>
    } else {
      segno.branch %c {
        segno.throw %j(%n) : i64
      } else {
        segno.delimit %j : !segno.cont<i64> {
          %id = segno.identity : !segno.cont<i64>
          segno.call %f() to %id : !segno.fn<() -> i64>
        }
      }
    }
  }
}

// -----

// A delimiter's body that is more than one call is direct code. A direct
// function loses its continuation, and its export gets a static closure.
// CHECK-LABEL: %delimited = segno.code direct known "delimited" (
// CHECK-SAME: %[[N:[^ ]*]]: i64) :
// CHECK-NEXT: %[[ID:.*]] = segno.identity
// CHECK-NEXT: segno.enter %[[BODY:.*]] [%[[N]] : i64] () to %[[ID]]
// CHECK: %[[STATIC:.*]] = segno.closure %delimited :
// CHECK: %[[BODY]] = segno.code direct known [
// CHECK-NEXT: arith.muli
// CHECK: segno.export "delimited" = %[[STATIC]]
module attributes {segno.contracted} {
  %delimited = segno.lambda direct "delimited" (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.delimit %k : !segno.cont<i64> {
      %square = arith.muli %n, %n : i64
      %id = segno.identity : !segno.cont<i64>
      segno.throw %id(%square) : i64
    }
  }
  segno.export "delimited" = %delimited : !segno.fn<(i64) -> i64>
}

// -----

// Functions that hold one another are allocated together, and a known call
// passes the closure.
// CHECK-LABEL: segno.code known "pair" (
// CHECK-SAME: %[[N:.*]]: i64, %{{.*}}: !segno.cont
// CHECK-NEXT: segno.letrec
// CHECK-NEXT: %[[PING:.*]] = segno.closure %ping [%[[PONG:.*]] : !segno.fn<() -> i64>]
// CHECK-NEXT: %[[PONG]] = segno.closure %pong [%[[N]] : i64]
// CHECK: %ping = segno.code "ping" [%[[OTHER:.*]]: !segno.fn<() -> i64>] in %self
// CHECK-NEXT: segno.enter %pong [%[[OTHER]] :
// CHECK: %pong = segno.code known "pong" [%{{.*}}: i64] in %self
module attributes {segno.contracted} {
  %pair = segno.lambda "pair" (%n: i64, %k: !segno.cont<!segno.fn<() -> i64>>)
      : !segno.fn<(i64) -> !segno.fn<() -> i64>> {
    %f = segno.letrec : !segno.fn<() -> i64> {
      %ping = segno.lambda "ping" (%j: !segno.cont<i64>) : !segno.fn<() -> i64> {
        segno.call %pong() to %j : !segno.fn<() -> i64>
      }
      %pong = segno.lambda "pong" (%j: !segno.cont<i64>) : !segno.fn<() -> i64> {
        segno.throw %j(%n) : i64
      }
      segno.yield %ping : !segno.fn<() -> i64>
    }
    segno.throw %k(%f) : !segno.fn<() -> i64>
  }
}

// -----

// Of a loop's continuations, only the one that escapes leaves the letrec.
// CHECK-LABEL: segno.code known "mixed" (
// CHECK-NEXT: %[[LOOP:.*]] = segno.letrec : !segno.cont<> {
// CHECK-NEXT: %[[SELF:.*]] = segno.cont ()
// CHECK: segno.throw %[[SELF]]()
// CHECK: segno.closure %frame
// CHECK-NOT: segno.cont (
// CHECK: segno.throw %[[LOOP]]()
// CHECK: %frame = segno.code [
module attributes {segno.contracted} {
  %mixed = segno.lambda "mixed" (%c: i1, %f: !segno.fn<() -> ()>, %k: !segno.cont<>)
      : !segno.fn<(i1, !segno.fn<() -> ()>) -> ()> {
    %loop:2 = segno.letrec : !segno.cont<>, !segno.cont<> {
      %after = segno.cont () {
        segno.throw %k()
      }
      %again = segno.cont () {
        segno.branch %c {
          segno.throw %again()
        } else {
          segno.call %f() to %after : !segno.fn<() -> ()>
        }
      }
      segno.yield %after, %again : !segno.cont<>, !segno.cont<>
    }
    segno.throw %loop#1()
  }
}

// -----

// Past eight captures, a known call passes one closure.
// CHECK-LABEL: segno.code known "many" (
// CHECK-NEXT: %[[F:.*]] = segno.closure %wide [
// CHECK-NEXT: segno.enter %wide [%[[F]] : !segno.fn<() -> ()>] ()
module attributes {segno.contracted} {
  func.func private @use(i8, i8, i8, i8, i8, i8, i8, i8, i8)
  %many = segno.lambda "many" (%a: i8, %b: i8, %c: i8, %d: i8, %e: i8, %f: i8, %g: i8, %h: i8, %i: i8, %k: !segno.cont<>)
      : !segno.fn<(i8, i8, i8, i8, i8, i8, i8, i8, i8) -> ()> {
    %wide = segno.lambda "wide" (%j: !segno.cont<>) : !segno.fn<() -> ()> {
      func.call @use(%a, %b, %c, %d, %e, %f, %g, %h, %i) : (i8, i8, i8, i8, i8, i8, i8, i8, i8) -> ()
      segno.throw %j()
    }
    segno.call %wide() to %k : !segno.fn<() -> ()>
  }
}
