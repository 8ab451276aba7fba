// Each clause has work left when it resumes, so the handlers pile up.
segno.effect @operator : (i64) -> ()

func.func private @descend(%i: i64, %start: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %done = arith.cmpi eq, %i, %zero : i64
  %result = scf.if %done -> i64 {
    scf.yield %start : i64
  } else {
    segno.perform @operator(%i) : (i64) -> ()
    %less = arith.subi %i, %one : i64
    %rest = func.call @descend(%less, %start) : (i64, i64) -> i64
    scf.yield %rest : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %rounds = arith.constant 1000 : i64
  %last = scf.for %i = %zero to %rounds step %one iter_args(%start = %zero) -> i64 : i64 {
    %next = segno.handle -> i64 {
      %r = func.call @descend(%n, %start) : (i64, i64) -> i64
      segno.yield %r : i64
    } with @operator(%x: i64, %k: !segno.fn<() -> i64>) {
      %y = segno.apply %k() : !segno.fn<() -> i64>
      %mixed = func.call @mix(%x, %y) : (i64, i64) -> i64
      segno.yield %mixed : i64
    }
    scf.yield %next : i64
  }
  return %last : i64
}
