// Backtracking: each continuation is resumed many times. The list of queens is
// a number, with five bits for each.
segno.effect @pick : (i64) -> i64
segno.effect @fail : () -> i64

func.func private @safe(%queen: i64, %placed: i64) -> i1 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %bits = arith.constant 5 : i64
  %mask = arith.constant 31 : i64
  %left, %_ = scf.while (%list = %placed, %diagonal = %one) : (i64, i64) -> (i64, i64) {
    %other = arith.andi %list, %mask : i64
    %up = arith.addi %other, %diagonal : i64
    %down = arith.subi %other, %diagonal : i64
    %a = arith.cmpi ne, %list, %zero : i64
    %b = arith.cmpi ne, %queen, %other : i64
    %c = arith.cmpi ne, %queen, %up : i64
    %d = arith.cmpi ne, %queen, %down : i64
    %ab = arith.andi %a, %b : i1
    %cd = arith.andi %c, %d : i1
    %more = arith.andi %ab, %cd : i1
    scf.condition(%more) %list, %diagonal : i64, i64
  } do {
  ^next(%list: i64, %diagonal: i64):
    %tail = arith.shrui %list, %bits : i64
    %further = arith.addi %diagonal, %one : i64
    scf.yield %tail, %further : i64, i64
  }
  %safe = arith.cmpi eq, %left, %zero : i64
  return %safe : i1
}

func.func private @place(%size: i64, %column: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %bits = arith.constant 5 : i64
  %none = arith.cmpi eq, %column, %zero : i64
  %result = scf.if %none -> i64 {
    scf.yield %zero : i64
  } else {
    %before = arith.subi %column, %one : i64
    %placed = func.call @place(%size, %before) : (i64, i64) -> i64
    %queen = segno.perform @pick(%size) : (i64) -> i64
    %safe = func.call @safe(%queen, %placed) : (i64, i64) -> i1
    %list = scf.if %safe -> i64 {
      %tail = arith.shli %placed, %bits : i64
      %longer = arith.ori %tail, %queen : i64
      scf.yield %longer : i64
    } else {
      %never = segno.perform @fail() : () -> i64
      scf.yield %never : i64
    }
    scf.yield %list : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %solutions = segno.handle -> i64 {
    %list = func.call @place(%n, %n) : (i64, i64) -> i64
    segno.yield %list : i64
  } with @pick(%size: i64, %k: !segno.fn<(i64) -> i64>) {
    %end = arith.addi %size, %one : i64
    %total = scf.for %i = %one to %end step %one iter_args(%sum = %zero) -> i64 : i64 {
      %count = segno.apply %k(%i) : !segno.fn<(i64) -> i64>
      %next = arith.addi %sum, %count : i64
      scf.yield %next : i64
    }
    segno.yield %total : i64
  } with @fail() {
    segno.yield %zero : i64
  } on_return(%list: i64) {
    segno.yield %one : i64
  }
  return %solutions : i64
}
