// Each function that goes back to func.func has a twin that must stay.
// RUN: segno-opt --split-input-file --segno-cps --segno-contract --segno-restore-functions %s | FileCheck %s

// Symbols and attributes are those of the source.
// CHECK-LABEL: module @symbols {
// CHECK-NOT:   segno
// CHECK:       func.func private @helper.plain(
// CHECK:       func.func @visible(
// CHECK-NEXT:    call @helper.plain(
// CHECK:       func.func private @wrapped.lifted({{.*}}llvm.linkage = #llvm.linkage<internal>
// CHECK:       func.func @wrapped({{.*}}llvm.emit_c_interface
// CHECK-NEXT:    call @wrapped.lifted(
// CHECK-NOT:   segno
module @symbols {
  func.func private @helper(%n: i64) -> i64 {
    %r = segno.reset -> i64 { segno.yield %n : i64 }
    return %r : i64
  }
  func.func @visible(%n: i64) -> i64 {
    %r = segno.reset -> i64 {
      %m = func.call @helper(%n) : (i64) -> i64
      segno.yield %m : i64
    }
    return %r : i64
  }
  func.func @wrapped(%n: i64) -> i64 attributes {llvm.emit_c_interface} {
    %r = segno.reset -> i64 { segno.yield %n : i64 }
    return %r : i64
  }
}

// -----

// EXAMPLE: --segno-cps --segno-contract --segno-restore-functions
// CHECK-LABEL: func.func @successor(
// CHECK-SAME:    %[[N:.*]]: i64) -> i64 {
// CHECK-NEXT:    %[[ONE:.*]] = arith.constant 1
// CHECK-NEXT:    %[[SUM:.*]] = arith.addi %[[N]], %[[ONE]]
// CHECK-NEXT:    return %[[SUM]]
func.func @successor(%n: i64) -> i64 {
  %cell = segno.ref %n : !segno.ref<i64>
  %r = segno.reset -> i64 {
    %one = arith.constant 1 : i64
    %old = segno.get %cell : !segno.ref<i64>
    %new = arith.addi %old, %one : i64
    segno.yield %new : i64
  }
  return %r : i64
}

// -----

// What captures stays, and calls the rest natively.
// CHECK-LABEL: module @callers attributes {segno.contracted}
// CHECK:       func.func private @double.plain(
// CHECK:       segno.lambda "aborts"
// CHECK:         func.call @double.plain(
// CHECK:       segno.lambda "caller"
// CHECK:       segno.lambda "passed"
// CHECK:       segno.lambda "closure"
!f = !segno.fn<(i64) -> i64>
module @callers {
  %double = segno.lambda "double" (%n: i64) : !f {
    %m = arith.addi %n, %n : i64
    segno.yield %m : i64
  }
  %aborts = segno.lambda "aborts" (%n: i64) : !f {
    %m = segno.apply %double(%n) : !f
    %never = segno.shift (%k: !f) : i64 { segno.yield %m : i64 }
    segno.yield %never : i64
  }
  %caller = segno.lambda "caller" (%n: i64) : !f {
    %m = segno.apply %aborts(%n) : !f
    segno.yield %m : i64
  }
  %passed = segno.lambda "passed" (%n: i64) : !f { segno.yield %n : i64 }
  %closure = segno.lambda "closure" () : !segno.fn<() -> !f> {
    segno.yield %passed : !f
  }
}

// -----

// A local cell becomes a value, whatever its type. A global or lent one cannot.
// CHECK-LABEL: module @cells
// CHECK:       func.func @local(%[[C:.*]]: i1, %[[N:.*]]: i64, %[[P:.*]]: !llvm.struct<(i8, i64)>)
// CHECK-NOT:     {{alloca|segno}}
// CHECK:         cf.br ^[[JOIN:.*]](%[[N]] : i64)
// CHECK-NOT:     {{alloca|segno}}
// CHECK:         return %{{.*}}, %[[P]]
// CHECK:       segno.lambda "global"
// CHECK:       segno.lambda "lent"
!cell = !segno.ref<i64>
!pair = !llvm.struct<(i8, i64)>
module @cells {
  %counter = segno.ref : !cell
  %one = arith.constant 1 : i64
  %local = segno.lambda (%c: i1, %n: i64, %p: !pair) : !segno.fn<(i1, i64, !pair) -> (i64, !pair)> {
    %number = segno.ref %one : !cell
    %pair = segno.ref %p : !segno.ref<!pair>
    scf.if %c { segno.set %number, %n : !cell }
    %m = segno.get %number : !cell
    %q = segno.get %pair : !segno.ref<!pair>
    segno.yield %m, %q : i64, !pair
  }
  segno.export "local" = %local : !segno.fn<(i1, i64, !pair) -> (i64, !pair)>
  %global = segno.lambda "global" () : !segno.fn<() -> i64> {
    %m = segno.get %counter : !cell
    segno.yield %m : i64
  }
  %lent = segno.lambda "lent" () : !segno.fn<() -> ()> {
    %number = segno.ref %one : !cell
    %outer = segno.ref %number : !segno.ref<!cell>
    segno.yield
  }
}

// -----

// A local function that is only called takes its free values as arguments, and
// so does a continuation that is only thrown to. One that uses a cell cannot.
// CHECK-LABEL: module @local
// CHECK:       func.func private @function.plain(%{{.*}}: i64, %{{.*}}: i64) -> i64
// CHECK:       func.func private @function.plain_{{[0-9]+}}(%[[N:.*]]: i64) -> i64
// CHECK-NEXT:    %[[ONCE:.*]] = call @function.plain(%[[N]], %[[N]])
// CHECK-NEXT:    call @function.plain(%[[ONCE]], %[[N]])
// CHECK:       func.func private @continuation.plain(%{{.*}}: i64, %{{.*}}: i64) -> i64
// CHECK:       func.func private @continuation.plain_{{[0-9]+}}(%[[N:.*]]: i64) -> i64
// CHECK-COUNT-2: call @continuation.plain(%{{.*}}, %[[N]])
// CHECK:       segno.lambda "cell"
// CHECK:       segno.lambda "outer"
!f = !segno.fn<(i64) -> i64>
!k = !segno.cont<i64>
module @local attributes {segno.contracted} {
  %function = segno.lambda "function" (%n: i64) : !f {
    %scale = segno.lambda (%x: i64) : !f {
      %y = arith.muli %x, %n : i64
      segno.yield %y : i64
    }
    %once = segno.apply %scale(%n) : !f
    %twice = segno.apply %scale(%once) : !f
    segno.yield %twice : i64
  }
  %continuation = segno.lambda "continuation" (%n: i64, %k: !k) : !f {
    %id = segno.identity : !k
    %scale = segno.cont (%x: i64) {
      %y = arith.muli %x, %n : i64
      segno.throw %id(%y) : i64
    }
    %again = segno.cont (%once: i64) {
      segno.delimit %k : !k { segno.throw %scale(%once) : i64 }
    }
    segno.delimit %again : !k { segno.throw %scale(%n) : i64 }
  }
  %cell = segno.lambda "cell" (%n: i64) : !f {
    %last = segno.ref %n : !segno.ref<i64>
    %read = segno.lambda (%x: i64) : !f {
      %y = segno.get %last : !segno.ref<i64>
      segno.yield %y : i64
    }
    %r = segno.apply %read(%n) : !f
    segno.yield %r : i64
  }
  // This continuation goes on with its function's own.
  %outer = segno.lambda "outer" (%n: i64, %k: !k) : !f {
    %j = segno.cont (%x: i64) { segno.throw %k(%x) : i64 }
    segno.delimit %j : !k { segno.throw %j(%n) : i64 }
  }
}

// -----

// Recursion needs the large stack or proper tail calls, in a callee too.
// CHECK-LABEL: module @recursion
// CHECK:       segno.lambda "ping"
// CHECK:       segno.lambda "pong"
// CHECK:       segno.lambda "callsDeep"
// CHECK:       func.func private @callsShallow.plain(
!f = !segno.fn<() -> ()>
module @recursion {
  %ping = segno.lambda "ping" () : !f {
    segno.apply %pong() : !f
    segno.yield
  }
  %pong = segno.lambda "pong" () : !f {
    segno.apply %ping() : !f
    segno.yield
  }
  %callsDeep = segno.lambda "callsDeep" () : !f {
    func.call @deep() : () -> ()
    segno.yield
  }
  %callsShallow = segno.lambda "callsShallow" () : !f {
    func.call @shallow() : () -> ()
    segno.yield
  }
  func.func private @deep() {
    call @deep() : () -> ()
    return
  }
  func.func private @shallow() { return }
}

// -----

// Stack memory must be small, and has one slot even in a loop.
// CHECK-LABEL: module @stack
// CHECK:       func.func private @small.plain(
// CHECK-NEXT:    memref.alloca
// CHECK:       segno.lambda "large"
// CHECK:       segno.lambda "callsVarying"
!f = !segno.fn<(index) -> ()>
module @stack {
  %small = segno.lambda "small" (%n: index) : !f {
    cf.br ^loop
  ^loop:
    %m = memref.alloca() : memref<2048xi64>
    cf.br ^loop
  }
  %large = segno.lambda "large" (%n: index) : !f {
    %m = memref.alloca() : memref<2049xi64>
    segno.yield
  }
  %callsVarying = segno.lambda "callsVarying" (%n: index) : !f {
    func.call @varying(%n) : (index) -> ()
    segno.yield
  }
  func.func private @varying(%n: index) {
    %m = memref.alloca(%n) : memref<?xi64>
    return
  }
}

// -----

// With a writer, whatever uses shared memory keeps the lock.
// CHECK-LABEL: module @writer
// CHECK:       segno.lambda "write"
// CHECK:       segno.lambda "read"
// CHECK:       func.func @scratch({{.*}} {
module @writer {
  func.func @write(%m: memref<i64>, %n: i64) {
    segno.reset {
      memref.store %n, %m[] : memref<i64>
      segno.yield
    }
    return
  }
  func.func @read(%m: memref<i64>) -> i64 {
    %r = segno.reset -> i64 {
      %n = memref.load %m[] : memref<i64>
      segno.yield %n : i64
    }
    return %r : i64
  }
  func.func @scratch(%n: i64) {
    segno.reset {
      %m = memref.alloc() : memref<i64>
      memref.store %n, %m[] : memref<i64>
      memref.dealloc %m : memref<i64>
      segno.yield
    }
    return
  }
}

// -----

// CHECK-LABEL: module @readers {
// CHECK-NEXT:  func.func @read(
module @readers {
  func.func @read(%m: memref<i64>) -> i64 {
    %r = segno.reset -> i64 {
      %n = memref.load %m[] : memref<i64>
      segno.yield %n : i64
    }
    return %r : i64
  }
}

// -----

// C cannot come back into a module whose only way in is main.
// CHECK-LABEL: module @program {
// CHECK:       func.func @main() {
module @program {
  func.func private @host()
  func.func @main() {
    segno.reset {
      func.call @host() : () -> ()
      segno.yield
    }
    return
  }
}

// -----

// CHECK-LABEL: module @library
// CHECK:       segno.lambda "visit"
module @library {
  func.func private @host()
  func.func @visit() {
    segno.reset {
      func.call @host() : () -> ()
      segno.yield
    }
    return
  }
}

// -----

// CHECK-LABEL: module @callback
// CHECK:       segno.lambda "main"
module @callback {
  func.func private @host(() -> ())
  func.func private @back() { return }
  func.func @main() {
    segno.reset {
      %back = func.constant @back : () -> ()
      func.call @host(%back) : (() -> ()) -> ()
      segno.yield
    }
    return
  }
}
