segno.effect @ask : () -> i64

func.func private @square() -> i64 {
  %r = segno.finally -> i64 {
    %n = segno.perform @ask() : () -> i64
    %square = arith.muli %n, %n : i64
    segno.yield %square : i64
  } cleanup {
    vector.print str "done\n"
    segno.yield
  }
  return %r : i64
}

func.func @main() {
  %three = arith.constant 3 : i64
  %four = arith.constant 4 : i64
  %total = segno.handle -> i64 {
    %r = func.call @square() : () -> i64
    segno.yield %r : i64
  } with @ask(%k: !segno.fn<(i64) -> i64>) {
    %a = segno.apply %k(%three) : !segno.fn<(i64) -> i64>
    %b = segno.apply %k(%four) : !segno.fn<(i64) -> i64>
    %sum = arith.addi %a, %b : i64
    segno.yield %sum : i64
  }
  vector.print %total : i64
  return
}
