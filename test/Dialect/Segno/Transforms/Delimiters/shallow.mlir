// A shallow handler (control0) that puts a new delimiter round each resumption. It needs constant space.
// RUN: env SEGNO_MAX_MEMORY=32M TINY_NURSERY=4096 %check-program %s
!K = !segno.fn<() -> (i1, i64)>
func.func @main() {
  %t = segno.tag
  %z = arith.constant 0 : i64
  %o = arith.constant 1 : i64
  %n = arith.constant 10000000 : i64
  %yes = arith.constant true
  %no = arith.constant false
  %next = segno.ref : !segno.ref<!K>
  %start = segno.lambda () : !K {
    scf.for %i = %z to %n step %o : i64 {
      segno.shift as control0 at %t (%k: !K) {
        segno.set %next, %k : !segno.ref<!K>
        segno.yield %yes, %i : i1, i64 } }
    segno.yield %no, %z : i1, i64 }
  segno.set %next, %start : !segno.ref<!K>
  %r = scf.while (%a = %z) : (i64) -> i64 {
    %k = segno.get %next : !segno.ref<!K>
    %x:2 = segno.reset zero at %t -> i1, i64 {
      %y:2 = segno.apply %k() : !K
      segno.yield %y#0, %y#1 : i1, i64 }
    %s = arith.addi %a, %x#1 : i64
    scf.condition(%x#0) %s : i64
  } do { ^bb0(%s: i64): scf.yield %s : i64 }
  vector.print %r : i64
  return
}
