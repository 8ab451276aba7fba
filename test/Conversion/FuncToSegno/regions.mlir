// A shift inside each structured op. Each search counts its paths.
// RUN: %check-typed

// Flips until tails, five times at most: 6 paths.
func.func private @in_while() {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %five = arith.constant 5 : i32
  %n = scf.while (%i = %zero) : (i32) -> i32 {
    %more = arith.cmpi slt, %i, %five : i32
    %go = scf.if %more -> i1 {
      %heads = func.call @flip() : () -> i1
      scf.yield %heads : i1
    } else {
      scf.yield %more : i1
    }
    scf.condition(%go) %i : i32
  } do {
  ^bb0(%i: i32):
    %next = arith.addi %i, %one : i32
    scf.yield %next : i32
  }
  return
}

// Heads leads to three more flips: 8 + 1 paths.
func.func private @in_if() {
  %heads = call @flip() : () -> i1
  scf.if %heads {
    affine.for %i = 0 to 3 {
      %0 = func.call @flip() : () -> i1
    }
  }
  return
}

// One flip in case 1 and two by default, of the cases 0 to 3: 32 paths.
func.func private @in_switch() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  scf.for %i = %c0 to %c4 step %c1 {
    scf.index_switch %i
    case 0 { scf.yield }
    case 1 {
      %0 = func.call @flip() : () -> i1
      scf.yield
    }
    default {
      scf.execute_region {
        %0 = func.call @flip() : () -> i1
        cf.br ^again
      ^again:
        %1 = func.call @flip() : () -> i1
        scf.yield
      }
    }
  }
  return
}

// Two by three flips: 64 paths.
func.func private @in_parallel() {
  scf.forall (%i, %j) in (2, 3) {
    memref.alloca_scope {
      %0 = func.call @flip() : () -> i1
    }
  }
  return
}

func.func private @no_flip() { return }

// The call through the pointer captures, or does not.
func.func private @count(%search: () -> ()) {
  %paths = segno.reset -> i64 {
    func.call_indirect %search() : () -> ()
    %one = arith.constant 1 : i64
    segno.yield %one : i64
  }
  call @print(%paths) : (i64) -> ()
  return
}

func.func @main() {
  // CHECK: {{^}}6{{$}}
  %0 = constant @in_while : () -> ()
  call @count(%0) : (() -> ()) -> ()
  // CHECK-NEXT: {{^}}9{{$}}
  %1 = constant @in_if : () -> ()
  call @count(%1) : (() -> ()) -> ()
  // CHECK-NEXT: {{^}}32{{$}}
  %2 = constant @in_switch : () -> ()
  call @count(%2) : (() -> ()) -> ()
  // CHECK-NEXT: {{^}}64{{$}}
  %3 = constant @in_parallel : () -> ()
  call @count(%3) : (() -> ()) -> ()
  // CHECK-NEXT: {{^}}1{{$}}
  %4 = constant @no_flip : () -> ()
  call @count(%4) : (() -> ()) -> ()
  return
}
