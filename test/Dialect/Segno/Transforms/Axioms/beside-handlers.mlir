// Where the axioms for shift and callcc must not fire, because of a handler, a
// clean-up or a winder.

// RUN: segno-opt %s --split-input-file --segno-check-effects --segno-axioms | FileCheck %s

// abort-lift and C-current would skip the clean-up, and S-elim the winder.
// CHECK-LABEL: segno.lambda "abort"
// CHECK:       segno.finally
// CHECK-NEXT:  segno.abort
// CHECK-LABEL: segno.lambda "escape"
// CHECK:       segno.callcc escape
// CHECK:       segno.finally
// CHECK-NEXT:  segno.apply
// CHECK-LABEL: segno.lambda "resume"
// CHECK:       segno.wind
// CHECK-NEXT:  segno.shift
func.func private @mark()
func.func @abort() {
  segno.reset {
    segno.finally {
      segno.abort() : () -> ()
      segno.yield
    } cleanup {
      func.call @mark() : () -> ()
      segno.yield
    }
    segno.yield
  }
  return
}
func.func @escape() {
  segno.callcc escape (%exit: !segno.fn<() -> ()>) {
    segno.finally {
      segno.apply %exit() : !segno.fn<() -> ()>
      segno.yield
    } cleanup {
      func.call @mark() : () -> ()
      segno.yield
    }
    segno.yield
  }
  return
}
func.func @resume() {
  segno.reset {
    segno.wind {
      segno.shift (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    } before {
      func.call @mark() : () -> ()
      segno.yield
    } after {
      segno.yield
    }
    segno.yield
  }
  return
}

// -----

// C-current: the operation may move the rest of the body to another context.
// CHECK-LABEL: segno.lambda "transplant"
// CHECK:       segno.callcc
// CHECK:       segno.perform
// CHECK-NEXT:  segno.apply
segno.effect @pause : () -> ()
func.func @transplant() {
  segno.reset {
    segno.callcc (%k: !segno.fn<() -> ()>) {
      segno.perform @pause() : () -> ()
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  return
}

// -----

// eta-v: only the lambda that is discarded stays.
// CHECK-LABEL: segno.lambda "eta"
// CHECK-SAME:  (%[[K:[^:]*]]:
// CHECK:       %[[WRAPPER:.*]] = segno.lambda
// CHECK:       segno.discard %[[WRAPPER]]
// CHECK-NEXT:  segno.yield %[[K]]
!k = !segno.fn<() -> ()>
func.func @eta(%k: !k) -> !k {
  %discarded = segno.lambda () : !k {
    segno.apply %k() : !k
    segno.yield
  }
  %returned = segno.lambda () : !k {
    segno.apply %k() : !k
    segno.yield
  }
  segno.discard %discarded : !k
  return %returned : !k
}

// -----

// C-lift would put the rest of the clause, and the k that it owns, in a lambda.
// CHECK-LABEL: segno.lambda "owner"
// CHECK:       with @pause
// CHECK-NOT:   segno.lambda
// CHECK:       segno.discard
segno.effect @pause : () -> ()
func.func @owner(%flag: i1, %cell: !segno.ref<!segno.any>, %x: !segno.any) -> !segno.any {
  %r = segno.reset -> !segno.any {
    %h = segno.handle -> !segno.any {
      scf.if %flag { segno.perform @pause() : () -> () }
      segno.yield %x : !segno.any
    } with @pause(%k: !segno.fn<() -> !segno.any>) {
      %v = segno.callcc (%again: !segno.any) : !segno.any {
        segno.set %cell, %again : !segno.ref<!segno.any>
        segno.yield %x : !segno.any
      }
      segno.discard %k : !segno.fn<() -> !segno.any>
      %never = segno.abort(%v) : (!segno.any) -> !segno.any
      segno.yield %never : !segno.any
    }
    segno.yield %h : !segno.any
  }
  return %r : !segno.any
}
