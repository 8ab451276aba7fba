// RUN: %check-rewrite %s --scheme-fold-tags

// EXAMPLE: --scheme-fold-tags
%cell = segno.ref : !segno.ref<!segno.any>
%key = segno.lambda (%type: !segno.any) : !segno.any {
  %made = scheme.primitive "%prompt-tag"(%type)
  segno.set %cell, %made : !segno.ref<!segno.any>
  %tag = segno.get %cell : !segno.ref<!segno.any>
  %test = scheme.primitive "%prompt-tag?"(%tag, %type)
  %holds = scheme.truth %test
  %result = scf.if %holds -> !segno.any {
    scf.yield %tag : !segno.any
  } else {
    scf.yield %type : !segno.any
  }
  segno.yield %result : !segno.any
}
// BECOMES
%cell = segno.ref : !segno.ref<!segno.any>
%key = segno.lambda (%type: !segno.any) : !segno.any {
  %made = scheme.primitive "%prompt-tag"(%type)
  segno.set %cell, %made : !segno.ref<!segno.any>
  %tag = segno.get %cell : !segno.ref<!segno.any>
  %test = scheme.constant true
  segno.yield %tag : !segno.any
}

// -----

// The cell may hold something else.
%cell = segno.ref : !segno.ref<!segno.any>
%key = segno.lambda (%type: !segno.any) : !segno.any {
  %made = scheme.primitive "%prompt-tag"(%type)
  segno.set %cell, %made : !segno.ref<!segno.any>
  %other = scheme.constant 1
  segno.set %cell, %other : !segno.ref<!segno.any>
  %tag = segno.get %cell : !segno.ref<!segno.any>
  %test = scheme.primitive "%prompt-tag?"(%tag, %type)
  segno.yield %test : !segno.any
}
