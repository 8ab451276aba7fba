// RUN: %check-rewrite %s --segno-join-segments

// -----

// c V (λx. x) → J V, where c is the resumption of J.
// EXAMPLE: --segno-join-segments
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %resume = segno.resumption %k : !segno.cont<i64> -> !segno.fn<(i64) -> i64>
    %id = segno.identity : !segno.cont<i64>
    segno.call %resume(%x) to %id : !segno.fn<(i64) -> i64>
  }
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.throw %k(%x) : i64
  }
}

// -----

// c V K → K (J V)•
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %resume = segno.resumption %k : !segno.cont<i64> -> !segno.fn<(i64) -> i64>
    %id = segno.identity : !segno.cont<i64>
    %j = segno.cont (%y: i64) {
      %z = arith.addi %y, %y : i64
      segno.throw %id(%z) : i64
    }
    segno.call %resume(%x) to %j : !segno.fn<(i64) -> i64>
  }
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %id = segno.identity : !segno.cont<i64>
    %j = segno.cont (%y: i64) {
      %z = arith.addi %y, %y : i64
      segno.throw %id(%z) : i64
    }
    segno.delimit %j : !segno.cont<i64> {
      segno.throw %k(%x) : i64
    }
  }
}

// -----

// So a continuation that only resumes J is J, and a loop of such does not grow.
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %resume = segno.resumption %k : !segno.cont<i64> -> !segno.fn<(i64) -> i64>
    %id = segno.identity : !segno.cont<i64>
    %j = segno.cont (%y: i64) {
      segno.call %resume(%y) to %id : !segno.fn<(i64) -> i64>
    }
    segno.call %f(%x) to %j : !segno.fn<(i64) -> i64>
  }
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    segno.call %f(%x) to %k : !segno.fn<(i64) -> i64>
  }
}

// -----

// The callee is not a resumption.
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
    %id = segno.identity : !segno.cont<i64>
    %j = segno.cont (%y: i64) {
      %z = arith.addi %y, %y : i64
      segno.throw %id(%z) : i64
    }
    segno.call %f(%x) to %j : !segno.fn<(i64) -> i64>
  }
}

// -----

// The number of arguments is wrong, which is an error to report at run time.
module attributes {segno.contracted} {
  %f = segno.lambda (%x: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
    %resume = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
    %id = segno.identity : !segno.cont<!segno.any>
    segno.call %resume(%x, %x) to %id : !segno.any
  }
}

// -----

// A spread list has an unknown length.
module attributes {segno.contracted} {
  %f = segno.lambda (%x: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
    %resume = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
    %id = segno.identity : !segno.cont<!segno.any>
    segno.call spread %resume(%x) to %id : !segno.any
  }
}

// -----

// The resumption is only an argument.
module attributes {segno.contracted} {
  %f = segno.lambda (%x: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
    %resume = segno.resumption %k : !segno.cont<!segno.any> -> !segno.any
    %id = segno.identity : !segno.cont<!segno.any>
    segno.call %x(%resume) to %id : !segno.any
  }
}

// -----

// A step needs a segment, so any other function is wrapped in one.
module attributes {segno.contracted} {
  %f = segno.lambda (%g: !segno.fn<(i64) -> i64>, %k: !segno.cont<>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> ()> {
    segno.frames push_prompt(%g) : (!segno.fn<(i64) -> i64>) -> ()
    segno.throw %k()
  }
}
// BECOMES
module attributes {segno.contracted} {
  %f = segno.lambda (%g: !segno.fn<(i64) -> i64>, %k: !segno.cont<>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> ()> {
    %j = segno.cont (%y: i64) {
      %id = segno.identity : !segno.cont<i64>
      segno.call %g(%y) to %id : !segno.fn<(i64) -> i64>
    }
    %resume = segno.resumption %j : !segno.cont<i64> -> !segno.fn<(i64) -> i64>
    segno.frames push_prompt(%resume) : (!segno.fn<(i64) -> i64>) -> ()
    segno.throw %k()
  }
}

// -----

// This is a segment already.
module attributes {segno.contracted} {
  %f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    %resume = segno.resumption %k : !segno.cont<> -> !segno.fn<() -> ()>
    segno.frames push_prompt(%resume) : (!segno.fn<() -> ()>) -> ()
    %id = segno.identity : !segno.cont<>
    segno.throw %id()
  }
}

// -----

// In closed code a segment may be a capture, and gets no wrapper.
module attributes {segno.contracted} {
  %code = segno.code [%segment: !segno.fn<(i64) -> i64>] (%x: i64) : !segno.cont<i64> {
    segno.frames push_prompt(%segment) : (!segno.fn<(i64) -> i64>) -> ()
    segno.unreachable
  }
}
