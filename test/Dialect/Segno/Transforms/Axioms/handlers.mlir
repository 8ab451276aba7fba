// The axioms for a handler in sight. A case whose name ends in "stays" is the
// twin of the one before it.

// RUN: segno-opt %s --segno-check-effects --segno-axioms=disable=erase-to-call,erase-to-shift | FileCheck %s

!k = !segno.fn<(i64) -> i64>
segno.effect @ask : () -> i64
segno.effect @other : () -> i64
func.func private @mark(i64)

// CHECK-LABEL: segno.lambda "pure"
// CHECK-NEXT:  arith.addi
// CHECK-NEXT:  segno.yield
func.func @pure(%n: i64) -> i64 {
  %r = segno.handle -> i64 {
    segno.yield %n : i64
  } with @ask() {
    segno.yield %n : i64
  } on_return(%x: i64) {
    %twice = arith.addi %x, %x : i64
    segno.yield %twice : i64
  }
  return %r : i64
}

// The clause for @other goes, and the one that is reached stays.
// CHECK-LABEL: segno.lambda "dead_clause"
// CHECK:       with @ask
// CHECK-NOT:   with @other
func.func @dead_clause(%n: i64, %flag: i1) -> i64 {
  %r = segno.handle -> i64 {
    scf.if %flag { %a = segno.perform @ask() : () -> i64 }
    segno.yield %n : i64
  } with @ask() {
    segno.yield %n : i64
  } with @other() {
    segno.yield %n : i64
  }
  return %r : i64
}

// CHECK-LABEL: segno.lambda "elim"
// CHECK-NEXT:  segno.tag
// CHECK-NOT:   segno.{{handle|perform|apply}}
func.func @elim(%n: i64, %flag: i1) -> !segno.any {
  %tag = segno.tag
  %r = segno.handle at %tag -> i64 {
    scf.if %flag {
      %a = segno.perform @ask() at %tag : () -> i64
      func.call @mark(%a) : (i64) -> ()
    }
    segno.yield %n : i64
  } with @ask(%k: !k) {
    %x = segno.apply %k(%n) : !k
    segno.yield %x : i64
  }
  return %tag : !segno.any
}

// The tags may differ.
// CHECK-LABEL: segno.lambda "elim_tag_stays"
// CHECK:       segno.perform @ask
func.func @elim_tag_stays(%n: i64, %s: !segno.any, %t: !segno.any) -> i64 {
  %r = segno.handle at %s -> i64 {
    %a = segno.perform @ask() at %t : () -> i64
    segno.yield %a : i64
  } with @ask(%k: !k) {
    %x = segno.apply %k(%n) : !k
    segno.yield %x : i64
  }
  return %r : i64
}

// In place, the clause's own operation would find this handler.
// CHECK-LABEL: segno.lambda "elim_outer_stays"
// CHECK-COUNT-2: segno.perform @ask
func.func @elim_outer_stays(%n: i64, %flag: i1) -> i64 {
  %r = segno.handle -> i64 {
    scf.if %flag { %a = segno.perform @ask() : () -> i64 }
    segno.yield %n : i64
  } with @ask(%k: !k) {
    %outer = segno.perform @ask() : () -> i64
    %x = segno.apply %k(%outer) : !k
    segno.yield %x : i64
  }
  return %r : i64
}

// 2 (2 n)
// CHECK-LABEL: segno.lambda "lift"
// CHECK-NEXT:  func.call @mark
// CHECK-NOT:   segno.{{handle|perform}}
// CHECK-COUNT-2: arith.addi
// CHECK-NEXT:  segno.yield
func.func @lift(%n: i64) -> i64 {
  %r = segno.handle -> i64 {
    func.call @mark(%n) : (i64) -> ()
    %a = segno.perform @ask() : () -> i64
    %twice = arith.addi %a, %a : i64
    segno.yield %twice : i64
  } with @ask(%k: !k) {
    %x = segno.apply %k(%n) : !k
    %y = segno.apply %k(%x) : !k
    segno.yield %y : i64
  }
  return %r : i64
}

// A shallow continuation has neither the handler nor its return clause.
// CHECK-LABEL: segno.lambda "lift_shallow"
// CHECK-NEXT:  segno.perform @ask
// CHECK-NEXT:  segno.yield
func.func @lift_shallow(%n: i64) -> i64 {
  %r = segno.handle shallow -> i64 {
    %a = segno.perform @ask() : () -> i64
    %b = segno.perform @ask() : () -> i64
    segno.yield %b : i64
  } with @ask(%k: !k) {
    %x = segno.apply %k(%n) : !k
    segno.yield %x : i64
  } on_return(%x: i64) {
    func.call @mark(%x) : (i64) -> ()
    segno.yield %x : i64
  }
  return %r : i64
}

// The abort must run the clean-up. The axioms still work inside it.
// CHECK-LABEL: segno.lambda "lift_finally_stays"
// CHECK:       segno.finally
// CHECK-NEXT:  segno.perform @ask
// CHECK:       cleanup
// CHECK-NEXT:  func.call @mark
func.func @lift_finally_stays(%n: i64) -> i64 {
  %r = segno.handle -> i64 {
    %f = segno.finally -> i64 {
      %a = segno.perform @ask() : () -> i64
      segno.yield %a : i64
    } cleanup {
      segno.reset {
        func.call @mark(%n) : (i64) -> ()
        segno.yield
      }
      segno.yield
    }
    segno.yield %f : i64
  } with @ask() {
    segno.yield %n : i64
  }
  return %r : i64
}

// CHECK-LABEL: segno.lambda "lift_second_stays"
// CHECK:       segno.perform @other
// CHECK-NEXT:  segno.perform @ask
func.func @lift_second_stays(%n: i64) -> i64 {
  %r = segno.handle -> i64 {
    %o = segno.perform @other() : () -> i64
    %a = segno.perform @ask() : () -> i64
    segno.yield %a : i64
  } with @ask() {
    segno.yield %n : i64
  }
  return %r : i64
}
