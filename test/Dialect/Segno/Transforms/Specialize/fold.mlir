// An op becomes what its own folder says.
// RUN: %check-rule %s --segno-specialize=only=fold

// -----

// To an operand.
%zero = arith.constant 0 : i64
%sum = arith.addi %x, %zero : i64
segno.throw %k(%sum) : i64
// BECOMES
%zero = arith.constant 0 : i64
segno.throw %k(%x) : i64

// -----

// To a constant.
%two = arith.constant 2 : i64
%three = arith.constant 3 : i64
%sum = arith.addi %two, %three : i64
segno.throw %k(%sum) : i64
// BECOMES
%two = arith.constant 2 : i64
%three = arith.constant 3 : i64
%five = arith.constant 5 : i64
segno.throw %k(%five) : i64

// -----

// Nothing is known of the operands.
%sum = arith.addi %x, %y : i64
segno.throw %k(%sum) : i64

// -----

// The folder declines.
%two = arith.constant 2 : i64
%zero = arith.constant 0 : i64
%q = arith.divsi %two, %zero : i64
segno.throw %k(%q) : i64
