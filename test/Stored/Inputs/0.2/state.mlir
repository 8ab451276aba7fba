segno.effect @get : () -> i64
segno.effect @put : (i64) -> ()

func.func private @walk(i64) attributes {segno.control}

func.func @run(%depth: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %cell = segno.ref %zero : !segno.ref<i64>
  segno.handle {
    func.call @walk(%depth) : (i64) -> ()
    segno.yield
  } with @get(%k: !segno.fn<(i64) -> ()>) {
    %now = segno.get %cell : !segno.ref<i64>
    segno.apply %k(%now) : !segno.fn<(i64) -> ()>
    segno.yield
  } with @put(%new: i64, %k: !segno.fn<() -> ()>) {
    segno.set %cell, %new : !segno.ref<i64>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  %last = segno.get %cell : !segno.ref<i64>
  return %last : i64
}
