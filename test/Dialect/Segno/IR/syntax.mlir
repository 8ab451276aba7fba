// Every op reads back as it prints, in the custom form and through the generic.
// RUN: segno-opt %s | segno-opt | FileCheck %s
// RUN: segno-opt %s --mlir-print-op-generic | segno-opt | FileCheck %s

// CHECK: %[[COUNT:.*]] = segno.ref : !segno.ref<i64>
%count = segno.ref : !segno.ref<i64>

// CHECK: %direct = segno.lambda "direct" (%[[X:.*]]: i64) : !segno.fn<(i64) -> i64> {
%direct = segno.lambda "direct" (%x: i64) : !segno.fn<(i64) -> i64> {
  // CHECK: segno.set %[[COUNT]], %[[X]] : !segno.ref<i64>
  segno.set %count, %x : !segno.ref<i64>
  // CHECK: segno.reset -> i64 {
  %n = segno.reset -> i64 {
    // CHECK: segno.shift (%k: !segno.fn<(i64, i64) -> i64>) : i64, i64 {
    %a, %b = segno.shift (%k: !segno.fn<(i64, i64) -> i64>) : i64, i64 {
      // CHECK: segno.apply %k(%[[X]], %[[X]]) : !segno.fn<(i64, i64) -> i64>
      %m = segno.apply %k(%x, %x) : !segno.fn<(i64, i64) -> i64>
      segno.yield %m : i64
    }
    // CHECK: segno.let operand -> i64 {
    %c = segno.let operand -> i64 {
      // CHECK: segno.get %[[COUNT]] : !segno.ref<i64>
      %d = segno.get %count : !segno.ref<i64>
      segno.yield %d : i64
    }
    segno.yield %c : i64
  }
  segno.yield %n : i64
}

// CHECK: segno.lambda rest (%[[XS:.*]]: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
%composing = segno.lambda rest (%xs: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  // CHECK: scheme.constant #scheme.list<[1, "two", #scheme.symbol<"x">], #scheme.null>
  %list = scheme.constant #scheme.list<[1, "two", #scheme.symbol<"x">], #scheme.null>
  // CHECK: %[[LOOP:.*]] = segno.letrec : !segno.cont<> {
  %loop = segno.letrec : !segno.cont<> {
    // CHECK: %j = segno.cont () {
    %again = segno.cont () {
      // CHECK: scheme.primitive "null?"(%[[XS]])
      %empty = scheme.primitive "null?"(%xs)
      %done = scheme.truth %empty
      // CHECK: segno.branch %{{.*}} {
      segno.branch %done {
        // CHECK: segno.delimit %k : !segno.cont<!segno.any> {
        segno.delimit %k : !segno.cont<!segno.any> {
          %id = segno.identity : !segno.cont<!segno.any>
          %S = segno.shifter : !segno.any
          // CHECK: segno.call spread %S(%[[XS]]) to %id : !segno.any
          segno.call spread %S(%xs) to %id : !segno.any
        }
      // CHECK: } else {
      } else {
        // CHECK: segno.throw %j()
        segno.throw %again()
      }
    }
    segno.yield %again : !segno.cont<>
  }
  // CHECK: segno.throw %[[LOOP]]()
  segno.throw %loop()
}

// CHECK: segno.export local "f" = %direct : !segno.fn<(i64) -> i64>
segno.export local "f" = %direct : !segno.fn<(i64) -> i64>
