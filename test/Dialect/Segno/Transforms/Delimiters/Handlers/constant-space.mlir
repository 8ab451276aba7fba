// Each loop has a million turns, so 16 bytes a turn would pass the limit.
// RUN: export SEGNO_MAX_MEMORY=16M TINY_NURSERY=4K
// RUN: %check-program %s --match-full-lines

!Rest = !segno.fn<() -> ()>
segno.effect @add : (i64) -> ()
segno.effect @stop : () -> ()

func.func private @produce() {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %end = arith.constant 1000000 : i64
  scf.for %i = %zero to %end step %one : i64 {
    segno.perform @add(%i) : (i64) -> ()
  }
  return
}

func.func private @increase(%sum: !segno.ref<i64>, %n: i64) {
  %old = segno.get %sum : !segno.ref<i64>
  %new = arith.addi %old, %n : i64
  segno.set %sum, %new : !segno.ref<i64>
  return
}

func.func private @report(%sum: !segno.ref<i64>) {
  %zero = arith.constant 0 : i64
  %n = segno.get %sum : !segno.ref<i64>
  vector.print %n : i64
  segno.set %sum, %zero : !segno.ref<i64>
  return
}

// Puts a new shallow handler round each resumption.
func.func private @consume(%rest: !Rest, %sum: i64) -> i64 {
  %r = segno.handle shallow -> i64 {
    segno.apply %rest() : !Rest
    segno.yield
  } with @add(%n: i64, %k: !Rest) {
    %new = arith.addi %sum, %n : i64
    %total = func.call @consume(%k, %new) : (!Rest, i64) -> i64
    segno.yield %total : i64
  } on_return() {
    segno.yield %sum : i64
  }
  return %r : i64
}

func.func @main() {
  %zero = arith.constant 0 : i64
  %true = arith.constant true
  %false = arith.constant false
  %sum = segno.ref %zero : !segno.ref<i64>
  %producer = segno.lambda () : !Rest {
    func.call @produce() : () -> ()
    segno.yield
  }

  // A deep clause that resumes last, across a winder and a clean-up.
  // CHECK: 499999500000
  segno.handle {
    segno.finally {
      segno.wind {
        func.call @produce() : () -> ()
        segno.yield
      } before { segno.yield } after { segno.yield }
      segno.yield
    } cleanup {
      func.call @report(%sum) : (!segno.ref<i64>) -> ()
      segno.yield
    }
    segno.yield
  } with @add(%n: i64, %k: !Rest) {
    func.call @increase(%sum, %n) : (!segno.ref<i64>, i64) -> ()
    segno.apply %k() : !Rest
    segno.yield
  }

  // A deep clause that stores k for a loop outside.
  // CHECK-NEXT: 499999500000
  %next = segno.ref : !segno.ref<!segno.fn<() -> i1>>
  %started = segno.handle -> i1 {
    func.call @produce() : () -> ()
    segno.yield %false : i1
  } with @add(%n: i64, %k: !segno.fn<() -> i1>) {
    func.call @increase(%sum, %n) : (!segno.ref<i64>, i64) -> ()
    segno.set %next, %k : !segno.ref<!segno.fn<() -> i1>>
    segno.yield %true : i1
  }
  scf.while (%more = %started) : (i1) -> () {
    scf.condition(%more)
  } do {
    %k = segno.get %next : !segno.ref<!segno.fn<() -> i1>>
    %again = segno.apply %k() : !segno.fn<() -> i1>
    scf.yield %again : i1
  }
  func.call @report(%sum) : (!segno.ref<i64>) -> ()

  // CHECK-NEXT: 499999500000
  %total = func.call @consume(%producer, %zero) : (!Rest, i64) -> i64
  vector.print %total : i64

  // An exception on each turn.
  // CHECK-NEXT: 499999500000
  segno.handle {
    func.call @produce() : () -> ()
    segno.yield
  } with @add(%n: i64, %k: !Rest) {
    segno.handle {
      segno.finally {
        segno.perform @stop() : () -> ()
        segno.yield
      } cleanup {
        func.call @increase(%sum, %n) : (!segno.ref<i64>, i64) -> ()
        segno.yield
      }
      segno.yield
    } with @stop() { segno.yield }
    segno.apply %k() : !Rest
    segno.yield
  }
  func.call @report(%sum) : (!segno.ref<i64>) -> ()
  return
}
