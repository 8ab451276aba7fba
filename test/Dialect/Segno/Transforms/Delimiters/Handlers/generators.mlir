// RUN: %check-program %s --match-full-lines
// Two generators that are pulled in turn. One is given up before its end.

!Rest = !segno.fn<() -> (i1, f64)>
segno.effect @item : (f64) -> ()

// Gives the midpoints of repeated halving, in order.
func.func private @halves(%low: f64, %high: f64, %depth: i32) {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %half = arith.constant 0.5 : f64
  %more = arith.cmpi sgt, %depth, %zero : i32
  scf.if %more {
    %sum = arith.addf %low, %high : f64
    %middle = arith.mulf %sum, %half : f64
    %less = arith.subi %depth, %one : i32
    func.call @halves(%low, %middle, %less) : (f64, f64, i32) -> ()
    segno.perform @item(%middle) : (f64) -> ()
    func.call @halves(%middle, %high, %less) : (f64, f64, i32) -> ()
  }
  return
}

func.func private @open(%high: f64, %depth: i32) -> !segno.ref<!Rest> {
  %zero = arith.constant 0.0 : f64
  %true = arith.constant true
  %false = arith.constant false
  %cell = segno.ref : !segno.ref<!Rest>
  %start = segno.lambda () : !Rest {
    %r:2 = segno.handle -> i1, f64 {
      segno.finally {
        func.call @halves(%zero, %high, %depth) : (f64, f64, i32) -> ()
        segno.yield
      } cleanup {
        vector.print str "closed\n"
        segno.yield
      }
      segno.yield %false, %zero : i1, f64
    } with @item(%x: f64, %k: !Rest) {
      segno.set %cell, %k : !segno.ref<!Rest>
      segno.yield %true, %x : i1, f64
    }
    segno.yield %r#0, %r#1 : i1, f64
  }
  segno.set %cell, %start : !segno.ref<!Rest>
  return %cell : !segno.ref<!Rest>
}

func.func private @next(%cell: !segno.ref<!Rest>) -> (i1, f64) {
  %rest = segno.get %cell : !segno.ref<!Rest>
  %r:2 = segno.apply %rest() : !Rest
  return %r#0, %r#1 : i1, f64
}

func.func @main() {
  %two = arith.constant 2 : i32
  %three = arith.constant 3 : i32
  %unit = arith.constant 1.0 : f64
  %wide = arith.constant 80.0 : f64
  %short = func.call @open(%unit, %two) : (f64, i32) -> !segno.ref<!Rest>
  %long = func.call @open(%wide, %three) : (f64, i32) -> !segno.ref<!Rest>
  // CHECK:      10.25
  // CHECK-NEXT: 20.5
  // CHECK-NEXT: 30.75
  // CHECK-NEXT: closed
  %end = scf.while () : () -> f64 {
    %a:2 = func.call @next(%short) : (!segno.ref<!Rest>) -> (i1, f64)
    scf.condition(%a#0) %a#1 : f64
  } do {
  ^bb0(%x: f64):
    %b:2 = func.call @next(%long) : (!segno.ref<!Rest>) -> (i1, f64)
    %sum = arith.addf %x, %b#1 : f64
    vector.print %sum : f64
    scf.yield
  }

  // A discard does not use the continuation up.
  // CHECK-NEXT: closed
  // CHECK-NEXT: 40
  %rest = segno.get %long : !segno.ref<!Rest>
  segno.discard %rest : !Rest
  %c:2 = func.call @next(%long) : (!segno.ref<!Rest>) -> (i1, f64)
  vector.print %c#1 : f64
  return
}
