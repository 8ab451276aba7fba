// RUN: %check-rewrite %s --segno-contract

// -----

// (β.S), and then (β.v): the body of a shift runs in place, under the identity.
// EXAMPLE: --segno-contract
!resume = !segno.fn<(i64) -> f64>
!body = !segno.fn<(!resume) -> f64>
%f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
  %S = segno.shifter : !segno.fn<(!body) -> i64>
  %body = segno.lambda (%resume: !resume, %answer: !segno.cont<f64>) : !body {
    segno.call %resume(%x) to %answer : !resume
  }
  segno.call %S(%body) to %k : !segno.fn<(!body) -> i64>
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %resume = segno.resumption %k : !segno.cont<i64> -> !segno.fn<(i64) -> f64>
    %id = segno.identity : !segno.cont<f64>
    segno.call %resume(%x) to %id : !segno.fn<(i64) -> f64>
  }
}

// -----

// A function that is not known is called.
%f = segno.lambda (%w: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %S = segno.shifter : !segno.any
  segno.call %S(%w) to %k : !segno.any
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%w: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
    %resume = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
    %id = segno.identity : !segno.cont<!segno.any>
    segno.call %w(%resume) to %id : !segno.any
  }
}

// -----

// As a value, S is λw j. w (λy k. k (j y)) (λx. x).
%f = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
  %S = segno.shifter : !segno.any
  segno.throw %k(%S) : !segno.any
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
    %S = segno.lambda (%w: !segno.any, %j: !segno.cont<!segno.any>) : !segno.any {
      %resume = segno.resumption %j : !segno.cont<!segno.any> -> !segno.any
      %id = segno.identity : !segno.cont<!segno.any>
      segno.call %w(%resume) to %id : !segno.any
    }
    segno.throw %k(%S) : !segno.any
  }
}

// -----

// No other redex is contracted.
module attributes {segno.contracted} {
  %f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    %g = segno.lambda (%j: !segno.cont<>) : !segno.fn<() -> ()> {
      segno.throw %j()
    }
    segno.call %g() to %k : !segno.fn<() -> ()>
  }
}

// -----

// A module with no CCS is not marked.
func.func @plain() {
  return
}
