module {
  llvm.func @printf(!llvm.ptr, ...) -> i32
  llvm.mlir.global private constant @format("%ld\0A\00") {addr_space = 0 : i32}
  func.func private @print(%arg0: i64) {
    %0 = llvm.mlir.addressof @format : !llvm.ptr
    %1 = llvm.call @printf(%0, %arg0) vararg(!llvm.func<i32 (ptr, ...)>) : (!llvm.ptr, i64) -> i32
    return
  }
  %main = segno.lambda "main" (%k: !segno.cont<>) : !segno.fn<() -> ()> {
    %c0_i64 = arith.constant 0 : i64
    %c1_i64 = arith.constant 1 : i64
    %c10_i64 = arith.constant 10 : i64
    %twice = segno.lambda "twice" (%arg0: !segno.fn<(i64) -> i64>, %k_0: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
      %j_1 = segno.cont (%arg1: i64) {
        segno.call %arg0(%arg1) to %k_0 : !segno.fn<(i64) -> i64>
      }
      segno.call %arg0(%c1_i64) to %j_1 : !segno.fn<(i64) -> i64>
    }
    %j = segno.cont (%arg0: i64) {
      func.call @print(%arg0) : (i64) -> ()
      %j_0 = segno.cont (%arg1: i64) {
        func.call @print(%arg1) : (i64) -> ()
        %0 = segno.ref %c0_i64 : !segno.ref<i64>
        %1 = segno.letrec : !segno.fn<(i64) -> ()> {
          %2 = segno.lambda (%arg2: i64, %k_2: !segno.cont<>) : !segno.fn<(i64) -> ()> {
            %3 = arith.cmpi sgt, %arg2, %c0_i64 : i64
            segno.branch %3 {
              %4 = segno.get %0 : !segno.ref<i64>
              %5 = arith.addi %4, %arg2 : i64
              segno.set %0, %5 : !segno.ref<i64>
              %6 = arith.subi %arg2, %c1_i64 : i64
              segno.call %2(%6) to %k_2 : !segno.fn<(i64) -> ()>
            } else {
              segno.throw %k_2()
            }
          }
          segno.yield %2 : !segno.fn<(i64) -> ()>
        }
        %j_1 = segno.cont () {
          %2 = segno.get %0 : !segno.ref<i64>
          func.call @print(%2) : (i64) -> ()
          segno.throw %k()
        }
        segno.call %1(%c10_i64) to %j_1 : !segno.fn<(i64) -> ()>
      }
      segno.delimit %j_0 : !segno.cont<i64> {
        %id = segno.identity : !segno.cont<i64>
        %0 = segno.lambda (%arg1: !segno.fn<(!segno.fn<(i64) -> i64>) -> i64>, %k_2: !segno.cont<i64>) : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64> {
          %S = segno.shifter : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64>
          %1 = segno.lambda (%arg2: !segno.fn<(i64) -> i64>, %k_3: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
            segno.call %arg1(%arg2) to %k_3 : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64>
          }
          segno.call %S(%1) to %k_2 : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64>
        }
        %j_1 = segno.cont (%arg1: i64) {
          %1 = arith.addi %c10_i64, %arg1 : i64
          segno.throw %id(%1) : i64
        }
        segno.call %0(%twice) to %j_1 : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64>
      }
    }
    segno.delimit %j : !segno.cont<i64> {
      %id = segno.identity : !segno.cont<i64>
      %j_0 = segno.cont (%arg0: i64) {
        %1 = arith.addi %c10_i64, %arg0 : i64
        segno.throw %id(%1) : i64
      }
      %S = segno.shifter : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64>
      %0 = segno.lambda (%arg0: !segno.fn<(i64) -> i64>, %k_1: !segno.cont<i64>) : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64> {
        segno.call %twice(%arg0) to %k_1 : !segno.fn<(!segno.fn<(i64) -> i64>) -> i64>
      }
      segno.call %S(%0) to %j_0 : !segno.fn<(!segno.fn<(!segno.fn<(i64) -> i64>) -> i64>) -> i64>
    }
  }
  segno.export "main" = %main : !segno.fn<() -> ()>
}
