// A static function or variable goes if no export reaches it.
// RUN: %check-rule %s --segno-specialize=only=dead-static

// -----

// A cycle, and the variable that it uses.
%even = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.call %odd(%a) to %ret : !f
}
%odd = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.set %global, %a : !cell
  segno.call %even(%a) to %ret : !f
}
%global = segno.ref : !cell
// MAIN
segno.throw %k(%x) : i64
// BECOMES
segno.throw %k(%x) : i64

// -----

// The export reaches them all.
%even = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.call %odd(%a) to %ret : !f
}
%odd = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.set %global, %a : !cell
  segno.call %even(%a) to %ret : !f
}
%global = segno.ref : !cell
// MAIN
segno.call %even(%x) to %k : !f

// -----

// It has an export of its own.
%f = segno.lambda (%a: i64, %ret: !k) : !f {
  segno.throw %ret(%a) : i64
}
segno.export "f" = %f : !f
// MAIN
segno.throw %k(%x) : i64
