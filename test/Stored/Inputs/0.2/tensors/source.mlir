func.func private @twice() {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}
func.func private @work() {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i32
  %ones = tensor.splat %one : tensor<4xi32>
  call @twice() : () -> ()
  %twos = linalg.add ins(%ones, %ones : tensor<4xi32>, tensor<4xi32>)
                     outs(%ones : tensor<4xi32>) -> tensor<4xi32>
  %v = vector.transfer_read %twos[%c0], %one : tensor<4xi32>, vector<4xi32>
  vector.print %v : vector<4xi32>
  return
}
func.func @main() {
  segno.reset {
    func.call @work() : () -> ()
    segno.yield
  }
  return
}
