// A letrec keeps only what is live and recursive.
// RUN: %check-rule %s --segno-specialize=only=split-letrec

// -----

// A member in no cycle leaves.
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.throw %ret(%a) : i64
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f
// BECOMES
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
segno.call %f(%x) to %k : !f

// -----

// A member that nothing outside reaches goes.
%f, %g = segno.letrec : !f, !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %self(%a) to %ret : !f
  }
  %dead = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %self(%a) to %ret : !f
  }
  segno.yield %self, %dead : !f, !f
}
segno.call %f(%x) to %k : !f
// BECOMES
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %self(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f

// -----

// Two cycles part, and the one that is used comes first.
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    func.call @keep(%self) : (!f) -> ()
    segno.call %inner(%a) to %ret : !f
  }
  %inner = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %inner(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f
// BECOMES
%g = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %self(%a) to %ret : !f
  }
  segno.yield %self : !f
}
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    func.call @keep(%self) : (!f) -> ()
    segno.call %g(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f

// -----

// One recursive member.
%f = segno.letrec : !f {
  %self = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %self(%a) to %ret : !f
  }
  segno.yield %self : !f
}
segno.call %f(%x) to %k : !f

// -----

// One cycle of two.
%f = segno.letrec : !f {
  %even = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %odd(%a) to %ret : !f
  }
  %odd = segno.lambda (%a: i64, %ret: !k) : !f {
    segno.call %even(%a) to %ret : !f
  }
  segno.yield %even : !f
}
segno.call %f(%x) to %k : !f
