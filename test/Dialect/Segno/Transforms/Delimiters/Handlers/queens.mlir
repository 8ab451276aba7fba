// RUN: %check-program %s --match-full-lines
// Backtracking: the counts of solutions are those of OEIS A000170.

segno.effect @pick : (i64) -> i64
segno.effect @fail : () -> ()

// The masks have the squares of this row that earlier queens attack.
func.func private @place(%size: i64, %row: i64, %columns: i64, %left: i64, %right: i64) {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %more = arith.cmpi slt, %row, %size : i64
  scf.if %more {
    %column = segno.perform @pick(%size) : (i64) -> i64
    %bit = arith.shli %one, %column : i64
    %diagonals = arith.ori %left, %right : i64
    %attacked = arith.ori %diagonals, %columns : i64
    %clash = arith.andi %attacked, %bit : i64
    %bad = arith.cmpi ne, %clash, %zero : i64
    scf.if %bad {
      segno.perform @fail() : () -> ()
    }
    %c = arith.ori %columns, %bit : i64
    %l = arith.ori %left, %bit : i64
    %r = arith.ori %right, %bit : i64
    %l1 = arith.shli %l, %one : i64
    %r1 = arith.shrui %r, %one : i64
    %next = arith.addi %row, %one : i64
    func.call @place(%size, %next, %c, %l1, %r1) : (i64, i64, i64, i64, i64) -> ()
  }
  return
}

func.func @main() {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %four = arith.constant 4 : i64
  %nine = arith.constant 9 : i64
  scf.for %size = %four to %nine step %one : i64 {
    %count = segno.handle -> i64 {
      func.call @place(%size, %zero, %zero, %zero, %zero) : (i64, i64, i64, i64, i64) -> ()
      segno.yield
    } with @pick(%limit: i64, %k: !segno.fn<(i64) -> i64>) {
      %all = scf.for %i = %zero to %limit step %one iter_args(%sum = %zero) -> i64 : i64 {
        %found = segno.apply %k(%i) : !segno.fn<(i64) -> i64>
        %new = arith.addi %sum, %found : i64
        scf.yield %new : i64
      }
      segno.yield %all : i64
    } with @fail() {
      segno.yield %zero : i64
    } on_return() {
      segno.yield %one : i64
    }
    vector.print %count : i64
  }
  return
}

// CHECK:      2
// CHECK-NEXT: 10
// CHECK-NEXT: 4
// CHECK-NEXT: 40
// CHECK-NEXT: 92
