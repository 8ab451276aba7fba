// The ops of λcS, on typed values.
llvm.func @printf(!llvm.ptr, ...) -> i32
llvm.mlir.global private constant @format("%ld\0A\00")

func.func private @print(%n: i64) {
  %format = llvm.mlir.addressof @format : !llvm.ptr
  %0 = llvm.call @printf(%format, %n) vararg(!llvm.func<i32 (ptr, ...)>) : (!llvm.ptr, i64) -> i32
  return
}

!k = !segno.fn<(i64) -> i64>

func.func @main() {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c10 = arith.constant 10 : i64
  %twice = segno.lambda "twice" (%f: !k) : !segno.fn<(!k) -> i64> {
    %once = segno.apply %f(%c1) : !k
    %again = segno.apply %f(%once) : !k
    segno.yield %again : i64
  }

  // ⟨10 + shift k. k (k 1)⟩ is 21, and so is ⟨10 + S twice⟩.
  %shifted = segno.reset -> i64 {
    %x = segno.shift (%k: !k) : i64 {
      %y = segno.apply %twice(%k) : !segno.fn<(!k) -> i64>
      segno.yield %y : i64
    }
    %sum = arith.addi %c10, %x : i64
    segno.yield %sum : i64
  }
  call @print(%shifted) : (i64) -> ()
  %combined = segno.reset -> i64 {
    %S = segno.shifter : !segno.fn<(!segno.fn<(!k) -> i64>) -> i64>
    %x = segno.let -> i64 {
      %y = segno.apply %S(%twice) : !segno.fn<(!segno.fn<(!k) -> i64>) -> i64>
      segno.yield %y : i64
    }
    %sum = arith.addi %c10, %x : i64
    segno.yield %sum : i64
  }
  call @print(%combined) : (i64) -> ()

  // 10 + 9 + … + 1 is 55.
  %total = segno.ref %c0 : !segno.ref<i64>
  %add = segno.letrec : !segno.fn<(i64) -> ()> {
    %loop = segno.lambda (%n: i64) : !segno.fn<(i64) -> ()> {
      %more = arith.cmpi sgt, %n, %c0 : i64
      scf.if %more {
        %old = segno.get %total : !segno.ref<i64>
        %new = arith.addi %old, %n : i64
        segno.set %total, %new : !segno.ref<i64>
        %next = arith.subi %n, %c1 : i64
        segno.apply %loop(%next) : !segno.fn<(i64) -> ()>
      }
      segno.yield
    }
    segno.yield %loop : !segno.fn<(i64) -> ()>
  }
  segno.apply %add(%c10) : !segno.fn<(i64) -> ()>
  %sum = segno.get %total : !segno.ref<i64>
  call @print(%sum) : (i64) -> ()
  return
}
