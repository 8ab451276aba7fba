// The continuation squares its argument, and the shift applies it twice.
func.func @squareTwice(%n: i64) -> i64 {
  %answer = segno.reset -> i64 {
    %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      %once = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
      %twice = segno.apply %k(%once) : !segno.fn<(i64) -> i64>
      segno.yield %twice : i64
    }
    %square = arith.muli %x, %x : i64
    segno.yield %square : i64
  }
  return %answer : i64
}
