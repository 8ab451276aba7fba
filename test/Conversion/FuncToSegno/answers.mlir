// One function shifts with two answer types. It works where each shift meets
// its own reset, and is a located error where one does not.
// DEFINE: %{with} = cat %s %S/Inputs/print.mlir | sed
// RUN: %check-typed
// RUN: %{with} 's/dense<.1, 0, 2.>/dense<[1, 1, 2]>/' > %t.type.mlir
// RUN: %check-failure %t.type.mlir --check-prefix=TYPE
// RUN: %{with} 's/dense<.1, 0, 2.>/dense<[1, 0, 0]>/' > %t.none.mlir
// RUN: %check-failure %t.none.mlir --check-prefix=NONE

memref.global "public" @kinds : memref<3xindex> = dense<[1, 0, 2]>

// CHECK:      {{^}}7{{$}}
// CHECK-NEXT: {{^}}2.5{{$}}
// TYPE:       {{^}}7{{$}}
// NONE:       {{^}}2.5{{$}}
func.func private @leave(%turn: index) {
  %kinds = memref.get_global @kinds : memref<3xindex>
  %kind = memref.load %kinds[%turn] : memref<3xindex>
  scf.index_switch %kind
  case 0 {
    // NONE-NEXT: .mlir:[[#@LINE+1]]:5: error: shift has no reset around it
    segno.shift (%k: !segno.fn<() -> f64>) {
      %x = arith.constant 2.5 : f64
      segno.yield %x : f64
    }
    scf.yield
  }
  case 1 {
    // TYPE-NEXT: .mlir:[[#@LINE+1]]:5: error: shift has the answer type (i64), but its reset has another
    segno.shift (%k: !segno.fn<() -> i64>) {
      %n = arith.constant 7 : i64
      segno.yield %n : i64
    }
    scf.yield
  }
  default {}
  return
}

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %n = segno.reset -> i64 {
    func.call @leave(%c0) : (index) -> ()
    %zero = arith.constant 0 : i64
    segno.yield %zero : i64
  }
  call @print(%n) : (i64) -> ()
  %x = segno.reset -> f64 {
    func.call @leave(%c1) : (index) -> ()
    %zero = arith.constant 0.0 : f64
    segno.yield %zero : f64
  }
  call @print_float(%x) : (f64) -> ()
  call @leave(%c2) : (index) -> ()
  return
}
