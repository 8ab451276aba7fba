// RUN: segno-opt --segno-diamond --split-input-file --verify-diagnostics %s

// λf k. f f (λx. x x k)
%twice = segno.lambda (%f: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %j = segno.cont (%x: !segno.any) {
    segno.call %x(%x) to %k : !segno.any
  }
  // expected-error @below {{not in λ*S: this result is not used exactly once}}
  segno.call %f(%f) to %j : !segno.any
}

// -----

// λf k. f f (λx. f f (λy. y x k))
%swap = segno.lambda (%f: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %first = segno.cont (%x: !segno.any) {
    %second = segno.cont (%y: !segno.any) {
      segno.call %y(%x) to %k : !segno.any
    }
    segno.call %f(%f) to %second : !segno.any
  }
  // expected-error @below {{this result is not used as an operand in its turn}}
  segno.call %f(%f) to %first : !segno.any
}

// -----

// λf k. f f (λx. k x)
%eta = segno.lambda (%f: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %j = segno.cont (%x: !segno.any) {
    segno.throw %k(%x) : !segno.any
  }
  // expected-error @below {{this result is not used as an operand in its turn}}
  segno.call %f(%f) to %j : !segno.any
}

// -----

%fork = segno.lambda (%c: i1, %k: !segno.cont<>) : !segno.fn<(i1) -> ()> {
  // expected-error @below {{'segno.branch' cannot stand in a chain of operands}}
  segno.branch %c {
    segno.throw %k()
  } else {
    segno.throw %k()
  }
}
