// RUN: %check-program %s --match-full-lines
// Aborting clauses, and the clean-ups on their way.

segno.effect @throw : (i64) -> ()
segno.effect @ask : () -> i64

func.func private @try(%body: !segno.fn<() -> ()>) {
  segno.handle {
    segno.apply %body() : !segno.fn<() -> ()>
    vector.print str "not caught\n"
    segno.yield
  } with @throw(%code: i64) {
    vector.print %code : i64
    segno.yield
  }
  return
}

// Throws 100 from under the clean-ups n, …, 1, of which `bad` throws 200.
func.func private @descend(%n: i64, %bad: i64) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %first = arith.constant 100 : i64
  %second = arith.constant 200 : i64
  %bottom = arith.cmpi eq, %n, %zero : i64
  scf.if %bottom {
    segno.perform @throw(%first) : (i64) -> ()
  }
  segno.finally {
    %less = arith.subi %n, %one : i64
    func.call @descend(%less, %bad) : (i64, i64) -> ()
    segno.yield
  } cleanup {
    vector.print %n : i64
    %fails = arith.cmpi eq, %n, %bad : i64
    scf.if %fails {
      segno.perform @throw(%second) : (i64) -> ()
    }
    segno.yield
  }
  return
}

func.func private @askWithCleanUp() {
  segno.finally {
    %n = segno.perform @ask() : () -> i64
    segno.yield
  } cleanup {
    vector.print str "released\n"
    segno.yield
  }
  return
}

func.func @main() {
  %zero = arith.constant 0 : i64
  %two = arith.constant 2 : i64
  %three = arith.constant 3 : i64

  // CHECK:      1
  // CHECK-NEXT: 2
  // CHECK-NEXT: 100
  %plain = segno.lambda () : !segno.fn<() -> ()> {
    func.call @descend(%two, %zero) : (i64, i64) -> ()
    segno.yield
  }
  func.call @try(%plain) : (!segno.fn<() -> ()>) -> ()

  // A clean-up's exception replaces the first, and the outer clean-up runs.
  // CHECK-NEXT: 1
  // CHECK-NEXT: 2
  // CHECK-NEXT: 3
  // CHECK-NEXT: 200
  %replaced = segno.lambda () : !segno.fn<() -> ()> {
    func.call @descend(%three, %two) : (i64, i64) -> ()
    segno.yield
  }
  func.call @try(%replaced) : (!segno.fn<() -> ()>) -> ()

  // A clause runs outside its handler, so it passes the inner `try` by. It has
  // not used its k, which is therefore discarded.
  // CHECK-NEXT: released
  // CHECK-NEXT: 3
  %inner = segno.lambda () : !segno.fn<() -> ()> {
    func.call @askWithCleanUp() : () -> ()
    segno.yield
  }
  %fromClause = segno.lambda () : !segno.fn<() -> ()> {
    segno.handle {
      func.call @try(%inner) : (!segno.fn<() -> ()>) -> ()
      segno.yield
    } with @ask(%k: !segno.fn<(i64) -> ()>) {
      segno.perform @throw(%three) : (i64) -> ()
      segno.apply %k(%zero) : !segno.fn<(i64) -> ()>
      segno.yield
    }
    vector.print str "not left\n"
    segno.yield
  }
  func.call @try(%fromClause) : (!segno.fn<() -> ()>) -> ()

  // A clause that takes k and drops it runs no clean-up.
  // CHECK-NEXT: dropped
  // CHECK-NOT:  {{.+}}
  segno.handle {
    func.call @askWithCleanUp() : () -> ()
    segno.yield
  } with @ask(%k: !segno.fn<(i64) -> ()>) {
    vector.print str "dropped\n"
    segno.yield
  }
  return
}
