// The axioms on typed IR, with other dialects' ops and effects.

// RUN: segno-opt --segno-axioms --split-input-file %s | FileCheck %s

// The store stays before the capture, and the load runs at each resumption.
// CHECK-LABEL: segno.lambda "order"
// CHECK:       memref.store
// CHECK-NOT:   segno.{{shift|reset}}
// CHECK-COUNT-2: memref.load
// CHECK-NOT:   segno.{{shift|reset}}
// EXAMPLE: --segno-axioms
func.func @order(%cell: memref<i64>, %n: i64) -> i64 {
  %r = segno.reset -> i64 {
    memref.store %n, %cell[] : memref<i64>
    %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      %a = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
      %b = segno.apply %k(%a) : !segno.fn<(i64) -> i64>
      segno.yield %b : i64
    }
    %old = memref.load %cell[] : memref<i64>
    %sum = arith.addi %old, %x : i64
    segno.yield %sum : i64
  }
  return %r : i64
}

// -----

// dead-code takes a load, but no store, no call, and no loop that may not end.
// CHECK-LABEL: segno.lambda "effects"
// CHECK-NOT:   memref.load
// CHECK:       memref.store
// CHECK-NEXT:  func.call @external
// CHECK-NEXT:  scf.while
func.func private @external() -> i64
func.func @effects(%cell: memref<i64>, %n: i64, %again: i1) {
  segno.reset {
    %unused = memref.load %cell[] : memref<i64>
    memref.store %n, %cell[] : memref<i64>
    %ignored = func.call @external() : () -> i64
    scf.while : () -> () {
      scf.condition(%again)
    } do {
      scf.yield
    }
    segno.yield
  }
  return
}

// -----

// reset-pure keeps a reset around a function that comes from outside, with a
// tag or without.
// CHECK-LABEL: segno.lambda "unknown"
// CHECK:       segno.reset {
// CHECK:       segno.reset at
func.func @unknown(%f: !segno.fn<() -> ()>, %tag: !segno.any) {
  segno.reset {
    segno.apply %f() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.reset at %tag {
    segno.apply %f() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// -----

// A shift or call/cc that may find no delimiter stays, to report that.
// CHECK-LABEL: segno.lambda "undelimited"
// CHECK:       segno.shift
// CHECK:       segno.callcc
func.func @undelimited(%n: i64) -> i64 {
  %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
    %a = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
    segno.yield %a : i64
  }
  %y = segno.callcc (%k: !segno.fn<(i64) -> ()>) : i64 {
    segno.yield %x : i64
  }
  return %y : i64
}

// -----

// C-current and if-lift, where a jump has no result.
// CHECK-LABEL: segno.lambda "exit"
// CHECK-SAME:  (%[[N:.*]]: i64, %[[STOP:.*]]: i1)
// CHECK-NEXT:  %[[REST:.*]] = segno.lambda
// CHECK-NEXT:    arith.muli
// CHECK:       scf.if %[[STOP]] -> (i64) {
// CHECK-NEXT:    scf.yield %[[N]]
// CHECK-NEXT:  } else {
// CHECK-NEXT:    segno.apply %[[REST]]()
func.func @exit(%n: i64, %stop: i1) -> i64 {
  %r = segno.callcc escape (%k: !segno.fn<(i64) -> ()>) : i64 {
    scf.if %stop {
      segno.apply %k(%n) : !segno.fn<(i64) -> ()>
    }
    %square = arith.muli %n, %n : i64
    segno.yield %square : i64
  }
  return %r : i64
}

// -----

// A function that allocates on the stack is not inlined: in a loop, its blocks
// would pile up.
// CHECK-LABEL: segno.lambda "scratch"
// CHECK:       memref.alloca
// CHECK-LABEL: segno.lambda "caller"
// CHECK-NEXT:  segno.apply
func.func private @use(memref<i64>)
%scratch = segno.lambda "scratch" () : !segno.fn<() -> ()> {
  %block = memref.alloca() : memref<i64>
  func.call @use(%block) : (memref<i64>) -> ()
  segno.yield
}
%caller = segno.lambda "caller" (%unused: i64) : !segno.fn<(i64) -> ()> {
  segno.apply %scratch() : !segno.fn<() -> ()>
  segno.yield
}
segno.export "caller" = %caller : !segno.fn<(i64) -> ()>
