// What the LLVM dialect says of a frame keeps its meaning across a capture.
// RUN: %check-program %s

!Triple = !llvm.struct<(i64, i64, i64)>
!Padded = !llvm.struct<(i32, i64)>

// Resumes twice.
func.func private @twice() {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

func.func private @increment(%p: !llvm.ptr) {
  %one = arith.constant 1 : i64
  %old = llvm.load %p : !llvm.ptr -> i64
  %new = arith.addi %old, %one : i64
  llvm.store %new, %p : i64, !llvm.ptr
  vector.print %new : i64
  return
}

// The copy is made once, at the call, and keeps its alignment.
func.func private @by_value(%p: !llvm.ptr {llvm.byval = !Triple, llvm.align = 64}) {
  func.call @twice() : () -> ()
  %last = llvm.getelementptr %p[0, 2] : (!llvm.ptr) -> !llvm.ptr, !Triple
  func.call @increment(%last) : (!llvm.ptr) -> ()
  %address = llvm.ptrtoint %p : !llvm.ptr to i64
  %mask = arith.constant 63 : i64
  %low = arith.andi %address, %mask : i64
  %zero = arith.constant 0 : i64
  %aligned = arith.cmpi eq, %low, %zero : i64
  cf.assert %aligned, "misaligned"
  return
}

func.func private @plain_by_value(%p: !llvm.ptr {llvm.byval = !Triple, llvm.align = 64}) {
  %last = llvm.getelementptr %p[0, 2] : (!llvm.ptr) -> !llvm.ptr, !Triple
  func.call @increment(%last) : (!llvm.ptr) -> ()
  return
}

func.func private @call_by_value(%f: (!llvm.ptr) -> (), %p: !llvm.ptr) {
  "func.call_indirect"(%f, %p) <{arg_attrs = [{llvm.byval = !Triple, llvm.align = 64}]}>
      : ((!llvm.ptr) -> (), !llvm.ptr) -> ()
  return
}

// None of these makes a copy.
func.func private @promises(
    %out: !llvm.ptr {llvm.sret = i64, llvm.noalias, llvm.writeonly},
    %in: !llvm.ptr {llvm.byref = i64, llvm.readonly, llvm.nonnull, llvm.noundef,
                    llvm.dereferenceable = 8, llvm.nofree},
    %small: i8 {llvm.signext}, %byte: i8 {llvm.zeroext, llvm.inreg}) {
  func.call @twice() : () -> ()
  %a = llvm.load %in : !llvm.ptr -> i64
  %b = arith.extsi %small : i8 to i64
  %c = arith.extui %byte : i8 to i64
  %ab = arith.addi %a, %b : i64
  %sum = arith.addi %ab, %c : i64
  llvm.store %sum, %out : i64, !llvm.ptr
  return
}

func.func private @hints(%count: i64) {
  %saved = llvm.intr.stacksave : !llvm.ptr
  %p = llvm.alloca %count x i64 : (i64) -> !llvm.ptr
  llvm.call_intrinsic "llvm.lifetime.start.p0"(%p) : (!llvm.ptr) -> ()
  llvm.store %count, %p : i64, !llvm.ptr
  %token = llvm.intr.invariant.start 8, %p : !llvm.ptr
  func.call @twice() : () -> ()
  llvm.intr.invariant.end %token, 8, %p : !llvm.ptr
  func.call @increment(%p) : (!llvm.ptr) -> ()
  llvm.intr.lifetime.end %p : !llvm.ptr
  llvm.intr.stackrestore %saved : !llvm.ptr
  return
}

// Each element has the target's padding, and a narrow count is unsigned.
func.func private @padded() {
  %count = arith.constant 200 : i8
  %first = llvm.alloca %count x !Padded : (i8) -> !llvm.ptr
  %second = llvm.alloca %count x !Padded : (i8) -> !llvm.ptr
  %end = llvm.getelementptr %first[199, 1] : (!llvm.ptr) -> !llvm.ptr, !Padded
  %forty = arith.constant 40 : i64
  llvm.store %forty, %end : i64, !llvm.ptr
  %zero = arith.constant 0 : i8
  %bytes = arith.constant 3200 : i64
  "llvm.intr.memset"(%second, %zero, %bytes) <{isVolatile = true}> : (!llvm.ptr, i8, i64) -> ()
  func.call @twice() : () -> ()
  func.call @increment(%end) : (!llvm.ptr) -> ()
  llvm.store volatile %forty, %second : i64, !llvm.ptr
  return
}

func.func @main() {
  %one = arith.constant 1 : i64
  %ten = arith.constant 10 : i64
  %triple = llvm.alloca %one x !Triple {alignment = 64} : (i64) -> !llvm.ptr
  %last = llvm.getelementptr %triple[0, 2] : (!llvm.ptr) -> !llvm.ptr, !Triple
  llvm.store %ten, %last : i64, !llvm.ptr
  %capturing = func.constant @by_value : (!llvm.ptr) -> ()
  %plain = func.constant @plain_by_value : (!llvm.ptr) -> ()

  // CHECK: {{^}}11
  // CHECK-NEXT: 12
  segno.reset {
    func.call @by_value(%triple) : (!llvm.ptr) -> ()
    segno.yield
  }
  // CHECK-NEXT: 11
  // CHECK-NEXT: 11
  // CHECK-NEXT: 12
  segno.reset {
    func.call @call_by_value(%plain, %triple) : ((!llvm.ptr) -> (), !llvm.ptr) -> ()
    func.call @call_by_value(%capturing, %triple) : ((!llvm.ptr) -> (), !llvm.ptr) -> ()
    segno.yield
  }
  // 10 - 1 + 255 + 1
  // CHECK-NEXT: 265
  segno.reset {
    %ones = arith.constant -1 : i8
    func.call @promises(%triple, %last, %ones, %ones) : (!llvm.ptr, !llvm.ptr, i8, i8) -> ()
    segno.yield
  }
  func.call @increment(%triple) : (!llvm.ptr) -> ()
  // CHECK-NEXT: 11
  // CHECK-NEXT: 12
  segno.reset {
    func.call @hints(%ten) : (i64) -> ()
    segno.yield
  }
  // CHECK-NEXT: 41
  // CHECK-NEXT: 42
  segno.reset {
    func.call @padded() : () -> ()
    segno.yield
  }
  return
}
