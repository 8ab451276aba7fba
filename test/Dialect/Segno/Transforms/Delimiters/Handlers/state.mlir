// RUN: %check-program %s --match-full-lines
// State in a cell, and state that is passed along. They differ under a choice.

!Rest = !segno.fn<(i64) -> i64>
segno.effect @get : () -> i64
segno.effect @put : (i64) -> ()
segno.effect @flip : () -> i1

// Adds 1 or 10 to the state, and gives the new state.
func.func private @bump() -> i64 {
  %one = arith.constant 1 : i64
  %ten = arith.constant 10 : i64
  %heads = segno.perform @flip() : () -> i1
  %step = arith.select %heads, %one, %ten : i64
  %old = segno.perform @get() : () -> i64
  %new = arith.addi %old, %step : i64
  segno.perform @put(%new) : (i64) -> ()
  %now = segno.perform @get() : () -> i64
  return %now : i64
}

func.func private @inCell(%start: i64, %body: !segno.fn<() -> i64>) -> i64 {
  %cell = segno.ref %start : !segno.ref<i64>
  %r = segno.handle -> i64 {
    %n = segno.apply %body() : !segno.fn<() -> i64>
    segno.yield %n : i64
  } with @get(%k: !segno.fn<(i64) -> i64>) {
    %s = segno.get %cell : !segno.ref<i64>
    %n = segno.apply %k(%s) : !segno.fn<(i64) -> i64>
    segno.yield %n : i64
  } with @put(%s: i64, %k: !segno.fn<() -> i64>) {
    segno.set %cell, %s : !segno.ref<i64>
    %n = segno.apply %k() : !segno.fn<() -> i64>
    segno.yield %n : i64
  }
  return %r : i64
}

// Each clause answers with a function of the state, which resumes after the
// handler has returned.
func.func private @passed(%start: i64, %body: !segno.fn<() -> i64>) -> i64 {
  %run = segno.handle -> !Rest {
    %n = segno.apply %body() : !segno.fn<() -> i64>
    segno.yield %n : i64
  } with @get(%k: !segno.fn<(i64) -> !Rest>) {
    %f = segno.lambda (%s: i64) : !Rest {
      %rest = segno.apply %k(%s) : !segno.fn<(i64) -> !Rest>
      %n = segno.apply %rest(%s) : !Rest
      segno.yield %n : i64
    }
    segno.yield %f : !Rest
  } with @put(%new: i64, %k: !segno.fn<() -> !Rest>) {
    %f = segno.lambda (%s: i64) : !Rest {
      %rest = segno.apply %k() : !segno.fn<() -> !Rest>
      %n = segno.apply %rest(%new) : !Rest
      segno.yield %n : i64
    }
    segno.yield %f : !Rest
  } on_return(%n: i64) {
    %f = segno.lambda (%s: i64) : !Rest { segno.yield %n : i64 }
    segno.yield %f : !Rest
  }
  %r = segno.apply %run(%start) : !Rest
  return %r : i64
}

func.func private @printBoth(%body: !segno.fn<() -> i64>) {
  %true = arith.constant true
  %false = arith.constant false
  segno.handle {
    %n = segno.apply %body() : !segno.fn<() -> i64>
    vector.print %n : i64
    segno.yield
  } with @flip(%k: !segno.fn<(i1) -> ()>) {
    segno.apply %k(%true) : !segno.fn<(i1) -> ()>
    segno.apply %k(%false) : !segno.fn<(i1) -> ()>
    segno.yield
  }
  return
}

func.func @main() {
  %start = arith.constant 100 : i64
  %bump = segno.lambda () : !segno.fn<() -> i64> {
    %n = func.call @bump() : () -> i64
    segno.yield %n : i64
  }

  // Both resumptions share the cell.
  // CHECK:      101
  // CHECK-NEXT: 111
  %shared = segno.lambda () : !segno.fn<() -> i64> {
    %n = func.call @inCell(%start, %bump) : (i64, !segno.fn<() -> i64>) -> i64
    segno.yield %n : i64
  }
  func.call @printBoth(%shared) : (!segno.fn<() -> i64>) -> ()

  // CHECK-NEXT: 101
  // CHECK-NEXT: 110
  %own = segno.lambda () : !segno.fn<() -> i64> {
    %n = func.call @passed(%start, %bump) : (i64, !segno.fn<() -> i64>) -> i64
    segno.yield %n : i64
  }
  func.call @printBoth(%own) : (!segno.fn<() -> i64>) -> ()
  return
}
