// Nondeterminism with state that every resumption shares. A list of results is
// the function that folds `max` over it.
!list = !segno.fn<(i64) -> i64>
segno.effect @choose : () -> i1

func.func private @explore(%tree: !llvm.ptr, %state: !segno.ref<i64>) -> i64 {
  %leaf = llvm.mlir.zero : !llvm.ptr
  %isLeaf = llvm.icmp "eq" %tree, %leaf : !llvm.ptr
  %result = scf.if %isLeaf -> i64 {
    %now = segno.get %state : !segno.ref<i64>
    scf.yield %now : i64
  } else {
    %goesLeft = segno.perform @choose() : () -> i1
    %node = llvm.load %tree : !llvm.ptr -> !node
    %value = llvm.extractvalue %node[0] : !node
    %left = llvm.extractvalue %node[1] : !node
    %right = llvm.extractvalue %node[2] : !node
    %next = arith.select %goesLeft, %left, %right : !llvm.ptr
    %old = segno.get %state : !segno.ref<i64>
    %new = func.call @mix(%old, %value) : (i64, i64) -> i64
    segno.set %state, %new : !segno.ref<i64>
    %below = func.call @explore(%next, %state) : (!llvm.ptr, !segno.ref<i64>) -> i64
    %mixed = func.call @mix(%value, %below) : (i64, i64) -> i64
    scf.yield %mixed : i64
  }
  return %result : i64
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %ten = arith.constant 10 : i64
  %true = arith.constant true
  %false = arith.constant false
  %tree = func.call @make_tree(%n) : (i64) -> !llvm.ptr
  %state = segno.ref %zero : !segno.ref<i64>
  scf.for %i = %zero to %ten step %one : i64 {
    %paths = segno.handle -> !list {
      %result = func.call @explore(%tree, %state) : (!llvm.ptr, !segno.ref<i64>) -> i64
      segno.yield %result : i64
    } with @choose(%k: !segno.fn<(i1) -> !list>) {
      %front = segno.apply %k(%true) : !segno.fn<(i1) -> !list>
      %back = segno.apply %k(%false) : !segno.fn<(i1) -> !list>
      %both = segno.lambda (%best: i64) : !list {
        %a = segno.apply %front(%best) : !list
        %b = segno.apply %back(%a) : !list
        segno.yield %b : i64
      }
      segno.yield %both : !list
    } on_return(%result: i64) {
      %single = segno.lambda (%best: i64) : !list {
        %larger = arith.maxsi %best, %result : i64
        segno.yield %larger : i64
      }
      segno.yield %single : !list
    }
    %best = segno.apply %paths(%zero) : !list
    segno.set %state, %best : !segno.ref<i64>
  }
  %last = segno.get %state : !segno.ref<i64>
  return %last : i64
}
