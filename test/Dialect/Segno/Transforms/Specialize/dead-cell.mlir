// The writes to a cell go if it has no other use. dead-code then takes the
// cell.
// RUN: %check-rule %s --segno-specialize=only=dead-cell

// -----

// Only written.
%cell = segno.ref %x : !cell
segno.set %cell, %y : !cell
segno.branch %c {
  segno.set %cell, %y : !cell
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%y) : i64
}
// BECOMES
%cell = segno.ref %x : !cell
segno.branch %c {
  segno.throw %k(%x) : i64
} else {
  segno.throw %k(%y) : i64
}

// -----

// It is read.
%cell = segno.ref %x : !cell
segno.set %cell, %y : !cell
%a = segno.get %cell : !cell
segno.throw %k(%a) : i64

// -----

// It is the value of a write, and may be read from there.
%global = segno.ref : !segno.ref<!cell>
// MAIN
%cell = segno.ref %x : !cell
segno.set %cell, %y : !cell
segno.set %global, %cell : !segno.ref<!cell>
segno.throw %k(%x) : i64
