// RUN: %check-rewrite %s --segno-rename-reserved
// RUN: echo 'func.func @calloc() { return }' \
// RUN:   | segno-opt --segno-rename-reserved=whole-program | grep -F @local.calloc

// -----

// `memref.alloc` must not reach this function.
// EXAMPLE: --segno-rename-reserved
func.func private @malloc() {
  return
}
func.func @caller() {
  call @malloc() : () -> ()
  return
}
// BECOMES
func.func private @local.malloc() {
  return
}
func.func @caller() {
  call @local.malloc() : () -> ()
  return
}

// -----

// A declaration means the C library's function, and another name means nothing.
func.func private @free(!llvm.ptr)
func.func private @helper() {
  return
}

// -----

// Another object may call a public function.
func.func @calloc() {
  return
}
