// RUN: segno-opt --split-input-file --verify-diagnostics --segno-ds %s

!k = !segno.cont<i64>
!f = !segno.fn<(i64) -> i64>
module attributes {segno.contracted} {
  %outer = segno.lambda (%k: !segno.cont<!f>) : !segno.fn<() -> !f> {
    %inner = segno.lambda (%y: i64, %own: !k) : !f {
      segno.throw %own(%y) : i64
    }
    %exit = segno.lambda (%y: i64, %own: !k) : !f {
      // expected-error @+1 {{this continuation has no direct style: nothing shows its answer type}}
      segno.throw %k(%inner) : !f
    }
    segno.unreachable
  }
}

// -----

!k = !segno.cont<i64>
module attributes {segno.contracted} {
  %f = segno.lambda (%x: i64, %k: !k) : !segno.fn<(i64) -> i64> {
    // expected-error @+1 {{this continuation has no direct style: it has several answer types}}
    %narrow = segno.resumption %k : !k -> !segno.fn<(i64) -> i1>
    %wide = segno.resumption %k : !k -> !segno.fn<(i64) -> i64>
    segno.unreachable
  }
}
