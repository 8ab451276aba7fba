// A local cell of known continuations becomes a state machine.
// RUN: %check-typed
// RUN: segno build --verify-each --disable-axioms=all --emit=specialized %t.mlir | FileCheck %s --check-prefix=IR

!rest = !segno.fn<() -> i64>
!cell = !segno.ref<!rest>

// Gives n, -n, n + 1, -(n + 1) and so on, from two states.
func.func private @signs(%cell: !cell, %first: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  cf.br ^loop(%first : i64)
^loop(%n: i64):
  segno.shift (%k: !rest) {
    segno.set %cell, %k : !cell
    segno.yield %n : i64
  }
  segno.shift (%k: !rest) {
    segno.set %cell, %k : !cell
    %negated = arith.subi %zero, %n : i64
    segno.yield %negated : i64
  }
  %next = arith.addi %n, %one : i64
  cf.br ^loop(%next : i64)
}

// A continuation that was read earlier still resumes from its own state.
// IR-LABEL: segno.lambda {{.*}}"fused"
// IR-NOT:   segno.resumption
// IR:       segno.export "fused"
func.func @fused(%n: i64) {
  %cell = segno.ref : !cell
  %a = segno.reset -> i64 {
    %never = func.call @signs(%cell, %n) : (!cell, i64) -> i64
    segno.yield %never : i64
  }
  %early = segno.get %cell : !cell
  %b = segno.apply %early() : !rest
  %late = segno.get %cell : !cell
  %c = segno.apply %late() : !rest
  %d = segno.apply %early() : !rest
  call @print(%a) : (i64) -> ()
  call @print(%b) : (i64) -> ()
  call @print(%c) : (i64) -> ()
  call @print(%d) : (i64) -> ()
  return
}

// The rule does not apply to a continuation that calls the cell's content.
// IR-LABEL: segno.lambda {{.*}}"reentrant"
// IR:       segno.resumption
// IR:       segno.export "reentrant"
func.func @reentrant(%n: i64) -> i64 {
  %cell = segno.ref : !segno.ref<!segno.fn<(i64) -> i64>>
  %r = segno.reset -> i64 {
    %m = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {
      segno.set %cell, %k : !segno.ref<!segno.fn<(i64) -> i64>>
      %x = segno.apply %k(%n) : !segno.fn<(i64) -> i64>
      segno.yield %x : i64
    }
    %one = arith.constant 1 : i64
    %more = arith.cmpi sgt, %m, %one : i64
    %factorial = scf.if %more -> i64 {
      %self = segno.get %cell : !segno.ref<!segno.fn<(i64) -> i64>>
      %less = arith.subi %m, %one : i64
      %below = segno.apply %self(%less) : !segno.fn<(i64) -> i64>
      %product = arith.muli %m, %below : i64
      scf.yield %product : i64
    } else {
      scf.yield %one : i64
    }
    segno.yield %factorial : i64
  }
  return %r : i64
}

func.func @main() {
  %five = arith.constant 5 : i64
  // CHECK:      {{^}}5{{$}}
  // CHECK-NEXT: {{^}}-5{{$}}
  // CHECK-NEXT: {{^}}6{{$}}
  // CHECK-NEXT: {{^}}-5{{$}}
  call @fused(%five) : (i64) -> ()
  // CHECK-NEXT: {{^}}120{{$}}
  %r = call @reentrant(%five) : (i64) -> i64
  call @print(%r) : (i64) -> ()
  return
}
