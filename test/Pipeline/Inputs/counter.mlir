// A generator of squares whose continuation waits here between calls from C.

!rest = !segno.fn<() -> i64>
memref.global "private" @rest : memref<!rest> = uninitialized

func.func @firstSquare() -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %end = arith.constant 100 : i64
  %first = segno.reset -> i64 {
    scf.for %i = %zero to %end step %one : i64 {
      segno.shift (%k: !rest) {
        %slot = memref.get_global @rest : memref<!rest>
        memref.store %k, %slot[] : memref<!rest>
        %square = arith.muli %i, %i : i64
        segno.yield %square : i64
      }
    }
    segno.yield %zero : i64
  }
  return %first : i64
}

func.func @nextSquare() -> i64 {
  %slot = memref.get_global @rest : memref<!rest>
  %k = memref.load %slot[] : memref<!rest>
  %next = segno.apply %k() : !rest
  return %next : i64
}
