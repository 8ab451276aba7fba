// RUN: segno-opt %s --split-input-file --verify-diagnostics

%f = segno.lambda (%x: f64) : !segno.fn<(f64) -> i64> {
  // expected-error @below {{has values of types ('f64'), but needs ('i64')}}
  segno.yield %x : f64
}

// -----

func.func @resumes_with_another_type() -> i1 {
  // expected-error @below {{has results of types ('i1'), but needs ('i64')}}
  %b = segno.shift (%k: !segno.fn<(i64) -> ()>) : i1 { segno.yield }
  return %b : i1
}

// -----

// expected-error @below {{needs a dynamic type and a parameter for 'rest'}}
%f = segno.lambda rest (%x: i64) : !segno.fn<(i64) -> ()> { segno.yield }

// -----

func.func @recursive_value() {
  %x = segno.letrec : i64 {
    // expected-error @below {{cannot stand in this letrec}}
    %y = arith.addi %y, %y : i64
    segno.yield %y : i64
  }
  return
}

// -----

// expected-error @below {{must have a type (((T…) -> A…) -> A…) -> T…}}
%S = segno.shifter : !segno.fn<(i64) -> i64>

// -----

// expected-error @below {{names no primitive: "launch"}}
%x = scheme.primitive "launch"()

// -----

// expected-error @below {{"car" takes 1 operands}}
%x = scheme.primitive "car"()

// -----

// 2^62 is not a fixnum.
// expected-error @below {{no Scheme literal}}
%x = scheme.constant 4611686018427387904

// -----

func.func @zero() {
  // expected-error @+1 {{cannot be both `zero` and above level 1}}
  segno.reset zero level 2 {
    segno.yield
  }
  return
}

// -----

func.func @control() {
  // expected-error @+1 {{as control cannot be above level 1}}
  segno.shift as control level 2 (%k: !segno.fn<() -> ()>) {
    segno.yield
  }
  return
}
