// RUN: segno-opt %s --segno-lift-functions --allow-unregistered-dialect --split-input-file --verify-diagnostics

func.func @unknown_region() {
  // expected-note @+1 {{lower this op to scf or cf first}}
  "unheard.twice"() ({
    // expected-error @+1 {{'segno.shift' op cannot be translated inside the region of 'unheard.twice', whose control flow is unknown}}
    segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
    "unheard.end"() : () -> ()
  }) : () -> ()
  return
}

// -----

func.func private @pause() {
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  return
}
func.func @call_in_unknown_region(%c: i1) {
  // expected-note @+1 {{lower this op}}
  "unheard.either"() ({
    scf.if %c {
      // expected-error @+1 {{may capture its continuation, so it cannot be translated inside the region of 'unheard.either'}}
      func.call @pause() : () -> ()
    }
    "unheard.end"() : () -> ()
  }, {}) : () -> ()
  return
}

// -----

func.func @other_memory_space(%i: index) -> i8 {
  // expected-error @+1 {{live across a shift, a reset or a call, and cannot be moved to the heap}}
  %m = memref.alloca() : memref<4xi8, 3>
  segno.shift (%k: !segno.fn<() -> ()>) { segno.yield }
  %x = memref.load %m[%i] : memref<4xi8, 3>
  return %x : i8
}

// -----

func.func @address_is_the_answer() {
  // expected-warning @+1 {{moves to the heap and is never freed}}
  %m = memref.alloca() : memref<4xi8>
  segno.shift (%k: !segno.fn<() -> memref<4xi8>>) {
    segno.yield %m : memref<4xi8>
  }
  return
}
