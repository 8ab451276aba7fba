// Figure 2 beyond terms. test/Calculus checks it on terms, exactly.
// RUN: segno-opt %s --split-input-file --segno-cps | FileCheck %s

// A tail call passes k itself, and a primitive needs no continuation.
// CHECK-LABEL: %tail = segno.lambda
// CHECK-NEXT:    %[[Y:.*]] = arith.addi
// CHECK-NEXT:    segno.call %tail(%[[Y]]) to %k
%tail = segno.lambda "tail" (%x: i64) : !segno.fn<(i64) -> i64> {
  %y = arith.addi %x, %x : i64
  %z = segno.apply %tail(%y) : !segno.fn<(i64) -> i64>
  segno.yield %z : i64
}

// -----

// The arms share what follows the branch.
// CHECK-LABEL: %join = segno.lambda
// CHECK-NEXT:    %j = segno.cont (%[[Y:.*]]: i64) {
// CHECK-NEXT:      %[[Z:.*]] = arith.muli %[[Y]], %[[Y]]
// CHECK-NEXT:      segno.throw %k(%[[Z]])
// CHECK-NEXT:    }
// CHECK-NEXT:    segno.branch %arg0 {
// CHECK-NEXT:      segno.call %join(%arg0, %arg1) to %j
// CHECK-NEXT:    } else {
// CHECK-NEXT:      segno.throw %j(%arg1)
// EXAMPLE: --segno-cps
%join = segno.lambda "join" (%b: i1, %x: i64) : !segno.fn<(i1, i64) -> i64> {
  %y = scf.if %b -> i64 {
    %r = segno.apply %join(%b, %x) : !segno.fn<(i1, i64) -> i64>
    scf.yield %r : i64
  } else {
    scf.yield %x : i64
  }
  %z = arith.muli %y, %y : i64
  segno.yield %z : i64
}

// -----

// A loop is a recursive continuation, and a shift is S applied to its body.
// CHECK-LABEL: %spin = segno.lambda
// CHECK-NEXT:    segno.delimit %k
// CHECK-NEXT:      %id = segno.identity
// CHECK-NEXT:      %[[LOOP:.*]] = segno.letrec
// CHECK-NEXT:        %j = segno.cont () {
// CHECK-NEXT:          %[[REST:.*]] = segno.cont (%[[AGAIN:.*]]: i1) {
// CHECK:                   segno.throw %id()
// CHECK:                 segno.branch %[[AGAIN]] {
// CHECK-NEXT:              segno.throw %j()
// CHECK:               %S = segno.shifter
// CHECK-NEXT:          %[[BODY:.*]] = segno.lambda
// CHECK:               segno.call %S(%[[BODY]]) to %[[REST]]
// CHECK:           segno.throw %[[LOOP]]()
%spin = segno.lambda "spin" () : !segno.fn<() -> ()> {
  segno.reset {
    cf.br ^turn
  ^turn:
    %again = segno.shift (%resume: !segno.fn<(i1) -> ()>) : i1 { segno.yield }
    cf.cond_br %again, ^turn, ^done
  ^done:
    segno.yield
  }
  segno.yield
}

// -----

// A function that has nothing to do with control is left as it is.
// CHECK-LABEL: func.func @plain(%arg0: i64) -> i64 {
// CHECK-NEXT:    %0 = call @plain(%arg0)
// CHECK-NEXT:    return %0
func.func @plain(%x: i64) -> i64 {
  %y = call @plain(%x) : (i64) -> i64
  return %y : i64
}
