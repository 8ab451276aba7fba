// Backtracking by coin flips, with very little work between them.
segno.effect @flip : () -> i1
segno.effect @fail : () -> i64

func.func private @choice(%n: i64) -> i64 {
  %one = arith.constant 1 : i64
  %none = arith.cmpi slt, %n, %one : i64
  %result = scf.if %none -> i64 {
    %never = segno.perform @fail() : () -> i64
    scf.yield %never : i64
  } else {
    %heads = segno.perform @flip() : () -> i1
    %chosen = scf.if %heads -> i64 {
      scf.yield %n : i64
    } else {
      %less = arith.subi %n, %one : i64
      %other = func.call @choice(%less) : (i64) -> i64
      scf.yield %other : i64
    }
    scf.yield %chosen : i64
  }
  return %result : i64
}

func.func private @triple(%n: i64) -> (i64, i64, i64) {
  %one = arith.constant 1 : i64
  %a = func.call @choice(%n) : (i64) -> i64
  %belowA = arith.subi %a, %one : i64
  %b = func.call @choice(%belowA) : (i64) -> i64
  %belowB = arith.subi %b, %one : i64
  %c = func.call @choice(%belowB) : (i64) -> i64
  %ab = arith.addi %a, %b : i64
  %sum = arith.addi %ab, %c : i64
  %misses = arith.cmpi ne, %sum, %n : i64
  scf.if %misses {
    %never = segno.perform @fail() : () -> i64
  }
  return %a, %b, %c : i64, i64, i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %prime = arith.constant 1000000007 : i64
  %true = arith.constant true
  %false = arith.constant false
  %total = segno.handle -> i64 {
    %a, %b, %c = func.call @triple(%n) : (i64) -> (i64, i64, i64)
    segno.yield %a, %b, %c : i64, i64, i64
  } with @flip(%k: !segno.fn<(i1) -> i64>) {
    %heads = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    %tails = segno.apply %k(%false) : !segno.fn<(i1) -> i64>
    %sum = arith.addi %heads, %tails : i64
    %rest = arith.remsi %sum, %prime : i64
    segno.yield %rest : i64
  } with @fail() {
    segno.yield %zero : i64
  } on_return(%a: i64, %b: i64, %c: i64) {
    %c53 = arith.constant 53 : i64
    %c2809 = arith.constant 2809 : i64
    %c148877 = arith.constant 148877 : i64
    %x = arith.muli %a, %c53 : i64
    %y = arith.muli %b, %c2809 : i64
    %z = arith.muli %c, %c148877 : i64
    %xy = arith.addi %x, %y : i64
    %sum = arith.addi %xy, %z : i64
    %hash = arith.remsi %sum, %prime : i64
    segno.yield %hash : i64
  }
  return %total : i64
}
