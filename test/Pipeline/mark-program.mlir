// RUN: %check-rewrite %s --segno-mark-program

// -----

// EXAMPLE: --segno-mark-program
%main = segno.lambda () : !segno.fn<() -> ()> {
  segno.yield
}
segno.export "main" as program = %main : !segno.fn<() -> ()>
// BECOMES
module attributes {segno.program = true} {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.export "main" as program = %main : !segno.fn<() -> ()>
}

// -----

// A function is not a program.
%main = segno.lambda () : !segno.fn<() -> ()> {
  segno.yield
}
segno.export "main" = %main : !segno.fn<() -> ()>
// BECOMES
module attributes {segno.program = false} {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.export "main" = %main : !segno.fn<() -> ()>
}

// -----

// With no export left, the mark is all that tells.
module attributes {segno.program = true} {
}
