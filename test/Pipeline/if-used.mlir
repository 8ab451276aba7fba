// RUN: %check-rewrite %s '--segno-if-used=dialect=arith pipelines=builtin.module(symbol-dce)'

// -----

// EXAMPLE: '--segno-if-used=dialect=arith pipelines=builtin.module(symbol-dce)'
func.func private @unused()
func.func @twice(%x: i64) -> i64 {
  %y = arith.addi %x, %x : i64
  return %y : i64
}
// BECOMES
func.func @twice(%x: i64) -> i64 {
  %y = arith.addi %x, %x : i64
  return %y : i64
}

// -----

// No op is of that dialect.
func.func private @unused()
func.func @same(%x: i64) -> i64 {
  return %x : i64
}
