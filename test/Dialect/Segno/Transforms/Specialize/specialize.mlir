// The rules together. Each has a file of its own beside this one.
// RUN: %check-rewrite %s --segno-specialize

// -----

// The continuation that was captured is called twice, so both the capture and
// the delimiter go.
// EXAMPLE: --segno-specialize
module attributes {segno.contracted} {
  %main = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.delimit %k : !segno.cont<i64> {
      %id = segno.identity : !segno.cont<i64>
      %square = segno.cont (%a: i64) {
        %product = arith.muli %a, %a : i64
        segno.throw %id(%product) : i64
      }
      %resume = segno.resumption %square : !segno.cont<i64> -> !segno.fn<(i64) -> i64>
      %again = segno.cont (%b: i64) {
        segno.call %resume(%b) to %id : !segno.fn<(i64) -> i64>
      }
      segno.call %resume(%x) to %again : !segno.fn<(i64) -> i64>
    }
  }
  segno.export "fourth_power" = %main : !segno.fn<(i64) -> i64>
}
// BECOMES
module attributes {segno.contracted} {
  %main = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %square = arith.muli %x, %x : i64
    %fourth = arith.muli %square, %square : i64
    segno.throw %k(%fourth) : i64
  }
  segno.export "fourth_power" = %main : !segno.fn<(i64) -> i64>
}

// -----

// The continuation is the answer, so it escapes.
module attributes {segno.contracted} {
  %main = segno.lambda (%k: !segno.cont<i64>) : !segno.fn<() -> i64> {
    %resume = segno.resumption %k : !segno.cont<i64> -> !segno.fn<(i64) -> ()>
    %id = segno.identity : !segno.cont<!segno.fn<(i64) -> ()>>
    segno.throw %id(%resume) : !segno.fn<(i64) -> ()>
  }
  segno.export "pause" = %main : !segno.fn<() -> i64>
}

// -----

// A module with no lambda need not be contracted.
func.func @plain(%x: i64) -> i64 {
  %unused = arith.addi %x, %x : i64
  return %x : i64
}
