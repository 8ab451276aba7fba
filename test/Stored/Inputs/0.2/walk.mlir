segno.effect @get : () -> i64
segno.effect @put : (i64) -> ()

func.func @walk(%depth: i64) attributes {segno.control} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %three = arith.constant 3 : i64
  %more = arith.cmpi sgt, %depth, %zero : i64
  scf.if %more {
    %less = arith.subi %depth, %one : i64
    func.call @walk(%less) : (i64) -> ()
    %old = segno.perform @get() : () -> i64
    %scaled = arith.muli %old, %three : i64
    %new = arith.addi %scaled, %depth : i64
    segno.perform @put(%new) : (i64) -> ()
    func.call @walk(%less) : (i64) -> ()
  }
  return
}
