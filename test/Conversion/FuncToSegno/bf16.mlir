// A bf16 crosses a shift, and rounds to the nearest: above 256 it is even.
// RUN: %check-typed

memref.global "public" @inputs : memref<5xf64> =
  dense<[257.0, 259.0, 257.000000001, 258.999999999, -257.5]>

// Each is printed rounded once, and by way of an f32, which loses the 1e-9.
// CHECK:      {{^256[[:space:]]256$}}
// CHECK-NEXT: {{^260[[:space:]]260$}}
// CHECK-NEXT: {{^258[[:space:]]256$}}
// CHECK-NEXT: {{^258[[:space:]]260$}}
// CHECK-NEXT: {{^-258[[:space:]]-258$}}
func.func @show(%x: bf16) {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  %wide = arith.extf %x : bf16 to f64
  call @print_float(%wide) : (f64) -> ()
  return
}

func.func @main() {
  %inputs = memref.get_global @inputs : memref<5xf64>
  segno.reset {
    affine.for %i = 0 to 5 {
      %x = affine.load %inputs[%i] : memref<5xf64>
      %once = arith.truncf %x : f64 to bf16
      func.call @show(%once) : (bf16) -> ()
      %single = arith.truncf %x : f64 to f32
      %twice = arith.truncf %single : f32 to bf16
      func.call @show(%twice) : (bf16) -> ()
    }
    segno.yield
  }
  return
}
