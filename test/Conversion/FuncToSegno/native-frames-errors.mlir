// RUN: segno-opt --segno-lift-functions --split-input-file --verify-diagnostics %s | FileCheck %s

// expected-error @below {{'llvm.inalloca' needs one native frame}}
func.func @f(%p: !llvm.ptr {llvm.inalloca = i64}) {
  segno.reset { segno.yield }
  return
}

// -----

// expected-error @below {{'llvm.preallocated' needs one native frame}}
func.func @f(%p: !llvm.ptr {llvm.preallocated = i64}) {
  segno.reset { segno.yield }
  return
}

// -----

func.func @f(%list: !llvm.ptr) attributes {func.varargs = true} {
  // expected-error @below {{'llvm.intr.vastart' op needs one native frame}}
  llvm.intr.vastart %list : !llvm.ptr
  // expected-error @below {{op needs one native frame}}
  llvm.call_intrinsic "llvm.localescape"(%list) : (!llvm.ptr) -> ()
  segno.reset { segno.yield }
  return
}

// -----

// A function without control keeps all that it has.
// CHECK-LABEL: func.func @plain
// CHECK-NEXT: llvm.alloca
// CHECK-NEXT: lifetime.start
// CHECK-NEXT: vastart
func.func @plain(%n: i64, %p: !llvm.ptr {llvm.byval = i64}) attributes {func.varargs = true} {
  %list = llvm.alloca %n x i64 : (i64) -> !llvm.ptr
  llvm.intr.lifetime.start %list : !llvm.ptr
  llvm.intr.vastart %list : !llvm.ptr
  return
}

// CHECK: segno.lambda
// CHECK: stackrestore
// CHECK: segno.reset
// CHECK-NOT: stackrestore
func.func @restores() {
  %saved = llvm.intr.stacksave : !llvm.ptr
  llvm.intr.stackrestore %saved : !llvm.ptr
  segno.reset { segno.yield }
  llvm.intr.stackrestore %saved : !llvm.ptr
  return
}
