// What an operation allocates. The axioms are off, since they would erase it.
// RUN: split-file %s %t.d && cd %t.d
// DEFINE: %{build} = cat common.mlir - > all.mlir && segno build --disable-axioms=all all.mlir -o %t
// DEFINE: %{words} = bash words.sh %t

// In place, a call allocates nothing, even past other handlers.
// RUN: < in-place.mlir %{build}
// RUN: test $(%{words} 12 10000) -eq 0

// A capture allocates, but no more under 10,000 clean-ups than under 10.
// RUN: < cleanups.mlir %{build}
// RUN: test $(%{words} 10 10000) -gt 0
// RUN: test $(%{words} 10000 10000) -le $(%{words} 10 10000)

// The same under the joints that resuming without a delimiter leaves.
// RUN: < joints.mlir %{build}
// RUN: test $(%{words} 10 10000) -gt 0
// RUN: test $(%{words} 10000 10000) -le $(%{words} 10 10000)

//--- words.sh
# words.sh PROGRAM DEPTH CALLS prints the words that CALLS more calls allocate.
# The program must print how many calls were answered.
set -euo pipefail
count() {
  SEGNO_STATS=1 "$1" <<<"$2 $3" 2>stats | grep -qx "$3" || return
  grep -oP '\d+(?= words allocated)' stats
}
once=$(count "$1" "$2" "$3")
twice=$(count "$1" "$2" $((2 * $3)))
echo $((twice - once))

//--- common.mlir
!K = !segno.fn<() -> ()>
segno.effect @tick : () -> ()
func.func private @getchar() -> i32

func.func private @read() -> i64 {
  %zero = arith.constant 0 : i64
  %ten = arith.constant 10 : i64
  %first = arith.constant 48 : i64
  %r:2 = scf.while (%n = %zero) : (i64) -> (i64, i64) {
    %char = func.call @getchar() : () -> i32
    %wide = arith.extsi %char : i32 to i64
    %digit = arith.subi %wide, %first : i64
    %isDigit = arith.cmpi ult, %digit, %ten : i64
    scf.condition(%isDigit) %n, %digit : i64, i64
  } do {
  ^more(%n: i64, %digit: i64):
    %tens = arith.muli %n, %ten : i64
    %next = arith.addi %tens, %digit : i64
    scf.yield %next : i64
  }
  return %r#0 : i64
}

func.func private @increase(%count: !segno.ref<i64>) {
  %one = arith.constant 1 : i64
  %old = segno.get %count : !segno.ref<i64>
  %new = arith.addi %old, %one : i64
  segno.set %count, %new : !segno.ref<i64>
  return
}

// Performs `%calls` times, under `%depth` of what `@layer` adds.
func.func private @descend(%depth: i64, %calls: i64) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %isDeep = arith.cmpi eq, %depth, %zero : i64
  scf.if %isDeep {
    scf.for %i = %zero to %calls step %one : i64 {
      segno.perform @tick() : () -> ()
    }
  } else {
    %less = arith.subi %depth, %one : i64
    func.call @layer(%less, %calls) : (i64, i64) -> ()
  }
  return
}

func.func @main() {
  %depth = func.call @read() : () -> i64
  %calls = func.call @read() : () -> i64
  %zero = arith.constant 0 : i64
  %count = segno.ref %zero : !segno.ref<i64>
  func.call @answer(%depth, %calls, %count) : (i64, i64, !segno.ref<i64>) -> ()
  %answered = segno.get %count : !segno.ref<i64>
  vector.print %answered : i64
  return
}

//--- in-place.mlir
segno.effect @other : () -> ()

func.func private @layer(%depth: i64, %calls: i64) {
  segno.handle {
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } with @other() {
    segno.yield
  }
  return
}

func.func private @answer(%depth: i64, %calls: i64, %count: !segno.ref<i64>) {
  segno.handle {
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } with @tick(%k: !K) {
    func.call @increase(%count) : (!segno.ref<i64>) -> ()
    segno.apply %k() : !K
    segno.yield
  }
  return
}

//--- cleanups.mlir
func.func private @layer(%depth: i64, %calls: i64) {
  segno.finally {
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } cleanup {
    segno.yield
  }
  return
}

// Storing `k` makes the clause capture.
func.func private @answer(%depth: i64, %calls: i64, %count: !segno.ref<i64>) {
  %last = segno.ref : !segno.ref<!K>
  segno.handle {
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } with @tick(%k: !K) {
    func.call @increase(%count) : (!segno.ref<i64>) -> ()
    segno.set %last, %k : !segno.ref<!K>
    segno.apply %k() : !K
    segno.yield
  }
  return
}

//--- joints.mlir
segno.effect @pause : () -> ()

// The clause has work left after its shallow `k`, which becomes a joint.
func.func private @layer(%depth: i64, %calls: i64) {
  segno.handle shallow {
    segno.perform @pause() : () -> ()
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } with @pause(%k: !K) {
    segno.apply %k() : !K
    %end = func.call @getchar() : () -> i32
    segno.yield
  }
  return
}

func.func private @answer(%depth: i64, %calls: i64, %count: !segno.ref<i64>) {
  %last = segno.ref : !segno.ref<!K>
  segno.handle {
    func.call @descend(%depth, %calls) : (i64, i64) -> ()
    segno.yield
  } with @tick(%k: !K) {
    func.call @increase(%count) : (!segno.ref<i64>) -> ()
    segno.set %last, %k : !segno.ref<!K>
    segno.apply %k() : !K
    segno.yield
  }
  return
}
