// One handler for each prime: the nesting is known only at run time.
segno.effect @prime : (i64) -> i1

func.func private @primes(%i: i64, %n: i64, %sum: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %false = arith.constant false
  %done = arith.cmpi sge, %i, %n : i64
  %result = scf.if %done -> i64 {
    scf.yield %sum : i64
  } else {
    %next = arith.addi %i, %one : i64
    %isPrime = segno.perform @prime(%i) : (i64) -> i1
    %total = scf.if %isPrime -> i64 {
      %more = arith.addi %sum, %i : i64
      %handled = segno.handle -> i64 {
        %r = func.call @primes(%next, %n, %more) : (i64, i64, i64) -> i64
        segno.yield %r : i64
      } with @prime(%candidate: i64, %k: !segno.fn<(i1) -> i64>) {
        %remainder = arith.remsi %candidate, %i : i64
        %divides = arith.cmpi eq, %remainder, %zero : i64
        %answer = scf.if %divides -> i1 {
          scf.yield %false : i1
        } else {
          %outer = segno.perform @prime(%candidate) : (i64) -> i1
          scf.yield %outer : i1
        }
        %r = segno.apply %k(%answer) : !segno.fn<(i1) -> i64>
        segno.yield %r : i64
      }
      scf.yield %handled : i64
    } else {
      %r = func.call @primes(%next, %n, %sum) : (i64, i64, i64) -> i64
      scf.yield %r : i64
    }
    scf.yield %total : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %two = arith.constant 2 : i64
  %true = arith.constant true
  %sum = segno.handle -> i64 {
    %r = func.call @primes(%two, %n, %zero) : (i64, i64, i64) -> i64
    segno.yield %r : i64
  } with @prime(%candidate: i64, %k: !segno.fn<(i1) -> i64>) {
    %r = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    segno.yield %r : i64
  }
  return %sum : i64
}
