// Each case has an effect of its own. Its remark says whether it is erased, and
// the output, which follows from the rules of the ops, that nothing changed.

// RUN: %check-program %s
// RUN: segno build --remarks --disable-axioms=perform-elim,perform-lift,beta-v,inline --emit=opt %s -o %t 2>&1 | grep -F remark: | FileCheck %s --check-prefix=WAY

!unit = !segno.fn<() -> ()>
!k = !segno.fn<(i64) -> ()>

func.func private @say(%n: i64) {
  vector.print %n : i64
  return
}

// Two handlers, a local variable, another handler between, and a call of an
// unknown function.
// CHECK:      10
// CHECK-NEXT: 11
// CHECK-NEXT: 10
segno.effect @ask : () -> i64
segno.effect @tick : () -> ()
func.func private @under_tick(%body: !unit) {
  segno.handle {
    segno.apply %body() : !unit
    segno.yield
  } with @tick(%k: !unit) {
    segno.apply %k() : !unit
    segno.apply %k() : !unit
    segno.yield
  }
  return
}
func.func private @passed(%n: i64) {
  %body = segno.lambda () : !unit {
    // WAY: :[[@LINE+1]]:{{.*}} erase-to-call
    %a = segno.perform @ask() : () -> i64
    func.call @say(%a) : (i64) -> ()
    segno.yield
  }
  segno.handle {
    segno.apply %body() : !unit
    segno.handle {
      func.call @under_tick(%body) : (!unit) -> ()
      segno.yield
    } with @ask(%k: !k) {
      %one = arith.constant 1 : i64
      // WAY: :[[@LINE+1]]:{{.*}} erase-to-call
      %outer = segno.perform @ask() : () -> i64
      %more = arith.addi %outer, %one : i64
      segno.apply %k(%more) : !k
      segno.yield
    }
    segno.apply %body() : !unit
    segno.yield
  } with @ask(%k: !k) {
    segno.apply %k(%n) : !k
    segno.yield
  }
  return
}

// A continuation takes the operation from one handler to another.
// CHECK-NEXT: 21
segno.effect @moved : () -> i64
segno.effect @park : () -> ()
func.func private @moves(%first: i64, %second: i64) {
  %cell = segno.ref : !segno.ref<!unit>
  segno.handle {
    segno.handle {
      segno.perform @park() : () -> ()
      // WAY: :[[@LINE+1]]:{{.*}} @moved is not erased: a continuation may take it
      %a = segno.perform @moved() : () -> i64
      func.call @say(%a) : (i64) -> ()
      segno.yield
    } with @park(%k: !unit) {
      segno.set %cell, %k : !segno.ref<!unit>
      segno.yield
    }
    segno.yield
  } with @moved(%k: !k) {
    segno.apply %k(%first) : !k
    segno.yield
  }
  segno.handle {
    %k = segno.get %cell : !segno.ref<!unit>
    segno.apply %k() : !unit
    segno.yield
  } with @moved(%k: !k) {
    segno.apply %k(%second) : !k
    segno.yield
  }
  return
}

// A winder sees even an operation that resumes at once, and an abort runs a
// clean-up, which a shift would not.
// CHECK-NEXT: 30
// CHECK-NEXT: 30
// CHECK-NEXT: 31
segno.effect @wound : () -> ()
segno.effect @fail : () -> ()
func.func private @extents(%wound: i64, %cleaned: i64) {
  segno.handle {
    segno.wind {
      // WAY: :[[@LINE+1]]:{{.*}} @wound is not erased: it passes a winder
      segno.perform @wound() : () -> ()
      segno.yield
    } before {
      func.call @say(%wound) : (i64) -> ()
      segno.yield
    } after {
      segno.yield
    }
    segno.yield
  } with @wound(%k: !unit) {
    segno.apply %k() : !unit
    segno.yield
  }
  segno.handle {
    segno.finally {
      // WAY: :[[@LINE+1]]:{{.*}} @fail is not erased: it passes a clean-up
      segno.perform @fail() : () -> ()
      segno.yield
    } cleanup {
      func.call @say(%cleaned) : (i64) -> ()
      segno.yield
    }
    segno.yield
  } with @fail() {
    segno.yield
  }
  return
}

// The clause's @stop must not find the handler that @check has passed.
// CHECK-NEXT: 41
segno.effect @check : () -> ()
segno.effect @stop : () -> ()
func.func private @beyond(%inner: i64, %outer: i64) {
  segno.handle {
    segno.handle {
      segno.handle {
        // WAY: :[[@LINE+1]]:{{.*}} @check is not erased: its clause uses
        segno.perform @check() : () -> ()
        segno.perform @stop() : () -> ()
        segno.yield
      } with @stop() {
        func.call @say(%inner) : (i64) -> ()
        segno.yield
      }
      segno.yield
    } with @check(%k: !unit) {
      segno.perform @stop() : () -> ()
      segno.apply %k() : !unit
      segno.yield
    }
    segno.yield
  } with @stop() {
    func.call @say(%outer) : (i64) -> ()
    segno.yield
  }
  return
}

// Several resumptions, a return clause, and a discard with nothing to run.
// CHECK-NEXT: 50
// CHECK-NEXT: 51
segno.effect @both : () -> i64
func.func private @choose() -> i64 {
  // WAY: :[[@LINE+1]]:{{.*}} erase-to-shift
  %a = segno.perform @both() : () -> i64
  return %a : i64
}
func.func private @twice(%first: i64, %second: i64) {
  segno.handle {
    %a = func.call @choose() : () -> i64
    segno.yield %a : i64
  } with @both(%k: !k) {
    segno.apply %k(%first) : !k
    segno.discard %k : !k
    segno.apply %k(%second) : !k
    segno.yield
  } on_return(%x: i64) {
    func.call @say(%x) : (i64) -> ()
    segno.yield
  }
  return
}

// A shift passes a handler, and an operation passes a reset.
// CHECK-NEXT: 61
// CHECK-NEXT: 61
segno.effect @crossed : () -> ()
segno.effect @crossing : () -> ()
func.func private @resets(%wrong: i64, %right: i64) {
  segno.reset {
    segno.handle {
      %leaves = arith.cmpi slt, %wrong, %right : i64
      scf.if %leaves { segno.shift (%k: !unit) { segno.yield } }
      // WAY: :[[@LINE+1]]:{{.*}} @crossed is not erased: another operation or operator passes
      segno.perform @crossed() : () -> ()
      segno.yield
    } with @crossed() {
      segno.yield
    }
    func.call @say(%wrong) : (i64) -> ()
    segno.yield
  }
  func.call @say(%right) : (i64) -> ()
  segno.handle {
    segno.reset {
      // WAY: :[[@LINE+1]]:{{.*}} @crossing is not erased: it passes another handler or a reset
      segno.perform @crossing() : () -> ()
      segno.yield
    }
    func.call @say(%wrong) : (i64) -> ()
    segno.yield
  } with @crossing() {
    func.call @say(%right) : (i64) -> ()
    segno.yield
  }
  return
}

// An abort leaves a clause that owns a continuation with a clean-up.
// CHECK-NEXT: 31
segno.effect @held : () -> ()
segno.effect @leave : () -> ()
func.func private @owned(%cleaned: i64) {
  segno.handle {
    segno.handle {
      segno.finally {
        segno.perform @held() : () -> ()
        segno.yield
      } cleanup {
        func.call @say(%cleaned) : (i64) -> ()
        segno.yield
      }
      segno.yield
    } with @held(%k: !unit) {
      // WAY: :[[@LINE+1]]:{{.*}} @leave is not erased: it passes a clean-up
      segno.perform @leave() : () -> ()
      segno.apply %k() : !unit
      segno.yield
    }
    segno.yield
  } with @leave() {
    segno.yield
  }
  return
}

// At no level does a lambda become the continuation that it calls: the clean-up
// runs for the second discard only.
// CHECK-NEXT: 30
// CHECK-NEXT: 31
segno.effect @wrapped : () -> ()
func.func private @wraps(%between: i64, %cleaned: i64) {
  segno.handle {
    segno.finally {
      segno.perform @wrapped() : () -> ()
      segno.yield
    } cleanup {
      func.call @say(%cleaned) : (i64) -> ()
      segno.yield
    }
    segno.yield
  } with @wrapped(%k: !unit) {
    %wrapper = segno.lambda () : !unit {
      segno.apply %k() : !unit
      segno.yield
    }
    segno.discard %wrapper : !unit
    func.call @say(%between) : (i64) -> ()
    segno.discard %k : !unit
    segno.yield
  }
  return
}

// C may call this with no handler.
segno.effect @open : () -> ()
func.func @exported() {
  // WAY: :[[@LINE+1]]:{{.*}} @open is not erased: it may have no handler
  segno.perform @open() : () -> ()
  return
}

func.func @main() {
  %10 = arith.constant 10 : i64
  %20 = arith.constant 20 : i64
  %21 = arith.constant 21 : i64
  %30 = arith.constant 30 : i64
  %31 = arith.constant 31 : i64
  %40 = arith.constant 40 : i64
  %41 = arith.constant 41 : i64
  %50 = arith.constant 50 : i64
  %51 = arith.constant 51 : i64
  %60 = arith.constant 60 : i64
  %61 = arith.constant 61 : i64
  func.call @passed(%10) : (i64) -> ()
  func.call @moves(%20, %21) : (i64, i64) -> ()
  func.call @extents(%30, %31) : (i64, i64) -> ()
  func.call @beyond(%40, %41) : (i64, i64) -> ()
  func.call @twice(%50, %51) : (i64, i64) -> ()
  func.call @resets(%60, %61) : (i64, i64) -> ()
  func.call @owned(%31) : (i64) -> ()
  func.call @wraps(%30, %31) : (i64, i64) -> ()
  segno.handle {
    func.call @exported() : () -> ()
    segno.yield
  } with @open(%k: !unit) {
    segno.apply %k() : !unit
    segno.yield
  }
  return
}
