// The further operators. Each drops a context that would add 10.
llvm.func @printf(!llvm.ptr, ...) -> i32
llvm.mlir.global private constant @format("%ld\0A\00")

func.func private @print(%n: i64) {
  %format = llvm.mlir.addressof @format : !llvm.ptr
  %0 = llvm.call @printf(%format, %n) vararg(!llvm.func<i32 (ptr, ...)>) : (!llvm.ptr, i64) -> i32
  return
}

!k = !segno.fn<(i64) -> i64>

func.func @main() {
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %c3 = arith.constant 3 : i64
  %c4 = arith.constant 4 : i64
  %c10 = arith.constant 10 : i64
  %tag = scheme.constant #scheme.symbol<"tag">

  %level = segno.reset level 2 -> i64 {
    %inner = segno.reset -> i64 {
      %x = segno.shift level 2 (%k: !k) : i64 {
        segno.yield %c1 : i64
      }
      segno.yield %x : i64
    }
    %sum = arith.addi %c10, %inner : i64
    segno.yield %sum : i64
  }
  call @print(%level) : (i64) -> ()

  %tagged = segno.reset at %tag -> i64 {
    %inner = segno.reset zero at %tag -> i64 {
      %x = segno.shift as control0 at %tag (%k: !k) : i64 {
        %y = segno.shift as shift0 at %tag (%j: !k) : i64 {
          segno.yield %c2 : i64
        }
        segno.yield %y : i64
      }
      segno.yield %x : i64
    }
    %sum = arith.addi %c10, %inner : i64
    segno.yield %sum : i64
  }
  call @print(%tagged) : (i64) -> ()

  %aborted = segno.reset -> i64 {
    %x = segno.callcc (%exit: !segno.fn<(i64) -> ()>) : i64 {
      %y = segno.abort(%c3) : (i64) -> i64
      segno.yield %y : i64
    }
    %sum = arith.addi %c10, %x : i64
    segno.yield %sum : i64
  }
  call @print(%aborted) : (i64) -> ()

  %escaped = segno.callcc escape (%exit: !segno.fn<(i64) -> ()>) : i64 {
    segno.apply %exit(%c4) : !segno.fn<(i64) -> ()>
    segno.yield %c10 : i64
  }
  call @print(%escaped) : (i64) -> ()
  return
}
