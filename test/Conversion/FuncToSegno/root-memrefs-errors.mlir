// RUN: segno-opt %s --segno-root-memrefs --split-input-file --verify-diagnostics

func.func private @remember(!segno.fn<() -> ()>)
func.func @give_to_c(%k: !segno.fn<() -> ()>) {
  // expected-error @+1 {{C function 'remember' cannot take or give a collected value}}
  call @remember(%k) : (!segno.fn<() -> ()>) -> ()
  return
}

// -----

func.func @grow(%m: memref<2x!segno.any>) {
  // expected-error @+1 {{'memref.realloc' op cannot hold collected values}}
  %n = memref.realloc %m : memref<2x!segno.any> to memref<4x!segno.any>
  return
}
