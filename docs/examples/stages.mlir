func.func private @walk(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %done = arith.cmpi eq, %n, %zero : i64
  %result = scf.if %done -> i64 {
    %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      %once = segno.apply %k(%zero) : !segno.fn<(i64) -> i64>
      %twice = segno.apply %k(%once) : !segno.fn<(i64) -> i64>
      segno.yield %twice : i64
    }
    scf.yield %x : i64
  } else {
    %one = arith.constant 1 : i64
    %less = arith.subi %n, %one : i64
    %rest = func.call @walk(%less) : (i64) -> i64
    %sum = arith.addi %rest, %n : i64
    scf.yield %sum : i64
  }
  return %result : i64
}
func.func @sumTwice(%n: i64) -> i64 {
  %answer = segno.reset -> i64 {
    %x = func.call @walk(%n) : (i64) -> i64
    segno.yield %x : i64
  }
  return %answer : i64
}
func.func @square(%n: i64) -> i64 {
  %answer = segno.reset -> i64 {
    %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      %y = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
      segno.yield %y : i64
    }
    %square = arith.muli %x, %x : i64
    segno.yield %square : i64
  }
  return %answer : i64
}
