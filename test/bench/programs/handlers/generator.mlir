// A tree walk turned into a stream: the continuation outlives its handler. No
// type can name itself, so the rest of the stream is kept in a cell.
!step = !segno.fn<() -> (i1, i64)>
segno.effect @yield : (i64) -> ()

func.func private @walk(%tree: !llvm.ptr) {
  %leaf = llvm.mlir.zero : !llvm.ptr
  %isNode = llvm.icmp "ne" %tree, %leaf : !llvm.ptr
  scf.if %isNode {
    %toLeft = llvm.getelementptr %tree[0, 1] : (!llvm.ptr) -> !llvm.ptr, !node
    %left = llvm.load %toLeft : !llvm.ptr -> !llvm.ptr
    func.call @walk(%left) : (!llvm.ptr) -> ()
    %value = llvm.load %tree : !llvm.ptr -> i64
    segno.perform @yield(%value) : (i64) -> ()
    %toRight = llvm.getelementptr %tree[0, 2] : (!llvm.ptr) -> !llvm.ptr, !node
    %right = llvm.load %toRight : !llvm.ptr -> !llvm.ptr
    func.call @walk(%right) : (!llvm.ptr) -> ()
  }
  return
}

func.func private @run(%n: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %true = arith.constant true
  %false = arith.constant false
  %tree = func.call @make_tree(%n) : (i64) -> !llvm.ptr
  %rest = segno.ref : !segno.ref<!step>
  %any, %first = segno.handle -> i1, i64 {
    func.call @walk(%tree) : (!llvm.ptr) -> ()
    segno.yield
  } with @yield(%value: i64, %k: !step) {
    segno.set %rest, %k : !segno.ref<!step>
    segno.yield %true, %value : i1, i64
  } on_return() {
    segno.yield %false, %zero : i1, i64
  }
  %total = scf.while (%more = %any, %item = %first, %sum = %zero) : (i1, i64, i64) -> i64 {
    %next = arith.addi %sum, %item : i64
    scf.condition(%more) %next : i64
  } do {
  ^resume(%sum: i64):
    %k = segno.get %rest : !segno.ref<!step>
    %more, %item = segno.apply %k() : !step
    scf.yield %more, %item, %sum : i1, i64, i64
  }
  return %total : i64
}
