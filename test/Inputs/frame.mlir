// What `%check-rule` puts around each case: a contracted module, and one
// exported function. Nothing is known of that function's arguments, nor of the
// C functions, which stand for any work and any escape.

!k = !segno.cont<i64>
!f = !segno.fn<(i64) -> i64>
!any = !segno.any
!cell = !segno.ref<i64>
!higher = !segno.fn<(!f) -> i64>
!curried = !segno.fn<(i64) -> !f>
!walk = !segno.fn<(!f, i64) -> i64>
!tree = !segno.fn<(i1) -> i64>
!main = !segno.fn<(i64, i64, i1, !f, !any) -> i64>

module attributes {segno.contracted} {
  func.func private @work()
  func.func private @next() -> i64
  func.func private @test(i64) -> i1
  func.func private @keep(!f)
  // STATICS
  %main = segno.lambda (%x: i64, %y: i64, %c: i1, %unknown: !f, %d: !any, %k: !k) : !main {
    // MAIN
  }
  segno.export "main" = %main : !main
}
