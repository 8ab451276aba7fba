// The verifier enforces the grammar of Figure 3.
// RUN: segno-opt %s --split-input-file --verify-diagnostics

// λx k. k (k x)
// expected-note @below {{the continuation is defined here}}
%f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
  segno.delimit %k : !segno.cont<i64> {
    // expected-error @below {{uses a continuation from outside its delimiter}}
    segno.throw %k(%x) : i64
  }
}

// -----

// A join point stands for k, and is as far out of reach.
%f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
  // expected-note @below {{the continuation is defined here}}
  %j = segno.cont (%y: i64) { segno.throw %k(%y) : i64 }
  segno.delimit %k : !segno.cont<i64> {
    // expected-error @below {{uses a continuation from outside its delimiter}}
    segno.throw %j(%x) : i64
  }
}

// -----

// λk. k (λj. k)
// expected-note @below {{the continuation is defined here}}
%f = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
  %g = segno.lambda (%y: !segno.any, %j: !segno.cont<!segno.any>) : !segno.any {
    // expected-error @below {{uses a continuation from outside its function}}
    segno.throw %k(%y) : !segno.any
  }
  segno.throw %k(%g) : !segno.any
}

// -----

// λx k. (λx. x) x
%f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
  // expected-note @below {{the continuation is defined here}}
  %id = segno.identity : !segno.cont<i64>
  // expected-error @below {{uses the identity outside a delimiter}}
  segno.throw %id(%x) : i64
}

// -----

// expected-note @below {{the continuation is defined here}}
%f = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
  // expected-error @below {{captures a continuation outside a delimiter}}
  %r = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
  segno.throw %k(%r) : !segno.any
}

// -----

%f = segno.lambda (%b: i1, %k: !segno.cont<>) : !segno.fn<(i1) -> ()> {
  // expected-error @below {{uses a continuation as a value}}
  %j = arith.select %b, %k, %k : !segno.cont<>
  segno.throw %k()
}

// -----

%f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{is direct style, and cannot stand in CCS}}
  segno.apply %f() : !segno.fn<() -> ()>
  segno.throw %k()
}

// -----

// expected-error @below {{must hold a CCS term}}
%f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  segno.yield
}

// -----

// expected-error @below {{has a continuation of types ('f64'), but needs ('i64')}}
%f = segno.lambda (%k: !segno.cont<f64>) : !segno.fn<() -> i64> {
  segno.unreachable
}
