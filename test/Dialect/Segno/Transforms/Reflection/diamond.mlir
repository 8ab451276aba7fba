// Figure 12. test/Calculus checks it on many more terms.
// RUN: %check-rewrite %s --segno-diamond

// -----

// λf k. f f (λx. f x k)  becomes  λf. f (f f)
// EXAMPLE: --segno-diamond
%twice = segno.lambda (%f: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %j = segno.cont (%x: !segno.any) {
    segno.call %f(%x) to %k : !segno.any
  }
  segno.call %f(%f) to %j : !segno.any
}
// BECOMES
%twice = segno.lambda (%f: !segno.any) : !segno.any {
  %x = segno.let operand -> !segno.any {
    %inner = segno.apply %f(%f) : !segno.any
    segno.yield %inner : !segno.any
  }
  %outer = segno.apply %f(%x) : !segno.any
  segno.yield %outer : !segno.any
}

// -----

// Direct style is left as it is.
%once = segno.lambda (%f: !segno.any) : !segno.any {
  %x = segno.apply %f(%f) : !segno.any
  segno.yield %x : !segno.any
}
