
memref.global "public" @seven : memref<i64> = dense<7>
memref.global "private" @saved : memref<!segno.fn<(i64) -> i64>> = uninitialized
memref.global "private" @full : memref<i1> = dense<false>

func.func private @seed() -> i64 {
  %seven = memref.get_global @seven : memref<i64>
  %n = memref.load %seven[] : memref<i64>
  return %n : i64
}

func.func private @save(%k: !segno.fn<(i64) -> i64>) {
  %saved = memref.get_global @saved : memref<!segno.fn<(i64) -> i64>>
  %full = memref.get_global @full : memref<i1>
  %true = arith.constant true
  memref.store %k, %saved[] : memref<!segno.fn<(i64) -> i64>>
  memref.store %true, %full[] : memref<i1>
  return
}

// Takes out the saved continuation and applies it, if there is one.
func.func private @resume(%n: i64) -> i64 {
  %full = memref.get_global @full : memref<i1>
  %is_full = memref.load %full[] : memref<i1>
  cf.cond_br %is_full, ^full, ^empty
^full:
  %false = arith.constant false
  memref.store %false, %full[] : memref<i1>
  %saved = memref.get_global @saved : memref<!segno.fn<(i64) -> i64>>
  %k = memref.load %saved[] : memref<!segno.fn<(i64) -> i64>>
  %answer = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
  return %answer : i64
^empty:
  return %n : i64
}
