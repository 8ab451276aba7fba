// Ten million shifts that resume in tail position, in a public function, whose
// shift is checked at run time.
// RUN: export SEGNO_MAX_MEMORY=32M TINY_NURSERY=4K
// RUN: %check-typed

func.func @echo(%n: i64) -> i64 {
  %r = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
    %answer = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
    segno.yield %answer : i64
  }
  return %r : i64
}

func.func @main() {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %end = arith.constant 10000000 : i64
  %total = segno.reset -> i64 {
    %r = scf.for %i = %zero to %end step %one iter_args(%sum = %zero) -> i64 : i64 {
      %n = func.call @echo(%i) : (i64) -> i64
      %next = arith.addi %sum, %n : i64
      scf.yield %next : i64
    }
    segno.yield %r : i64
  }
  // CHECK: {{^}}49999995000000{{$}}
  call @print(%total) : (i64) -> ()
  return
}
