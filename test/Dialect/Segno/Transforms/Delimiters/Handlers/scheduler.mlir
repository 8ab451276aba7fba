// RUN: %check-program %s --match-full-lines
// Threads that take turns, in a queue of continuations.

!Thread = !segno.fn<() -> ()>
!Queue = memref<16x!Thread>
segno.effect @fork : (!Thread) -> ()
segno.effect @pause : () -> ()
segno.effect @exit : () -> ()

func.func private @advance(%counter: !segno.ref<index>) -> index {
  %one = arith.constant 1 : index
  %old = segno.get %counter : !segno.ref<index>
  %new = arith.addi %old, %one : index
  segno.set %counter, %new : !segno.ref<index>
  return %old : index
}

func.func private @spawn(%queue: !Queue, %back: !segno.ref<index>, %body: !Thread) {
  segno.handle {
    segno.apply %body() : !Thread
    segno.yield
  } with @fork(%child: !Thread, %k: !Thread) {
    %i = func.call @advance(%back) : (!segno.ref<index>) -> index
    memref.store %k, %queue[%i] : !Queue
    func.call @spawn(%queue, %back, %child) : (!Queue, !segno.ref<index>, !Thread) -> ()
    segno.yield
  } with @pause(%k: !Thread) {
    %i = func.call @advance(%back) : (!segno.ref<index>) -> index
    memref.store %k, %queue[%i] : !Queue
    segno.yield
  } with @exit() {
    segno.yield
  }
  return
}

// Prints first, first + 1 and so on, and its negative when it ends.
func.func private @counter(%first: i64, %last: i64) -> !Thread {
  %one = arith.constant 1 : i64
  %zero = arith.constant 0 : i64
  %far = arith.constant 1000 : i64
  %thread = segno.lambda () : !Thread {
    segno.finally {
      scf.for %i = %first to %far step %one : i64 {
        vector.print %i : i64
        %done = arith.cmpi eq, %i, %last : i64
        scf.if %done {
          segno.perform @exit() : () -> ()
        }
        segno.perform @pause() : () -> ()
      }
      segno.yield
    } cleanup {
      %negative = arith.subi %zero, %first : i64
      vector.print %negative : i64
      segno.yield
    }
    segno.yield
  }
  return %thread : !Thread
}

func.func @main() {
  %zero = arith.constant 0 : index
  %c10 = arith.constant 10 : i64
  %c12 = arith.constant 12 : i64
  %c20 = arith.constant 20 : i64
  %c21 = arith.constant 21 : i64
  %queue = memref.alloc() : !Queue
  %front = segno.ref %zero : !segno.ref<index>
  %back = segno.ref %zero : !segno.ref<index>
  %root = segno.lambda () : !Thread {
    %a = func.call @counter(%c10, %c12) : (i64, i64) -> !Thread
    %b = func.call @counter(%c20, %c21) : (i64, i64) -> !Thread
    segno.perform @fork(%a) : (!Thread) -> ()
    segno.perform @fork(%b) : (!Thread) -> ()
    vector.print str "root ends\n"
    segno.yield
  }
  func.call @spawn(%queue, %back, %root) : (!Queue, !segno.ref<index>, !Thread) -> ()
  scf.while : () -> () {
    %i = segno.get %front : !segno.ref<index>
    %j = segno.get %back : !segno.ref<index>
    %more = arith.cmpi ult, %i, %j : index
    scf.condition(%more)
  } do {
    %i = func.call @advance(%front) : (!segno.ref<index>) -> index
    %thread = memref.load %queue[%i] : !Queue
    segno.apply %thread() : !Thread
    scf.yield
  }
  return
}

// The queue starts as [root, a], and is [a, root, b] once b has paused.
// CHECK:      10
// CHECK-NEXT: 20
// CHECK-NEXT: 11
// CHECK-NEXT: root ends
// CHECK-NEXT: 21
// CHECK-NEXT: -20
// CHECK-NEXT: 12
// CHECK-NEXT: -10
