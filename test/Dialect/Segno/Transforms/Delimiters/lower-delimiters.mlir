// RUN: split-file %s %t.d
// RUN: segno-opt %t.d/plain.mlir > %t.before
// RUN: segno-opt %t.d/plain.mlir --segno-lower-delimiters | diff %t.before -
// RUN: segno-opt %t.d/derived.mlir --segno-lower-delimiters | FileCheck %t.d/derived.mlir --implicit-check-not=frames --implicit-check-not=segno.lambda
// RUN: segno-opt %t.d/mixed.mlir --segno-lower-delimiters | FileCheck %t.d/mixed.mlir
// RUN: segno-opt %t.d/abort.mlir --segno-lower-delimiters | FileCheck %t.d/abort.mlir

//--- plain.mlir
%f = segno.lambda () : !segno.fn<() -> i1> {
  %r = segno.reset -> i1 {
    %x = segno.shift (%k: !segno.fn<(i1) -> i1>) : i1 {
      %true = arith.constant true
      segno.yield %true : i1
    }
    segno.yield %x : i1
  }
  segno.yield %r : i1
}

//--- derived.mlir
// call/cc, abort and a local escape need no frames and no library.
// CHECK: segno.lambda "f"
%f = segno.lambda "f" (%v: !segno.any) : !segno.any {
  // CHECK: segno.reset
  %r = segno.reset -> !segno.any {
    // CHECK-NEXT: segno.shift (%[[C:.*]]: !segno.fn<(!segno.any) -> !segno.any>)
    %x = segno.callcc (%k: !segno.any) : !segno.any {
      // CHECK-NEXT: %[[NEVER:.*]] = segno.shift
      // CHECK-NEXT: segno.apply %[[C]](%{{.*}})
      // CHECK: segno.apply %[[C]](%[[NEVER]])
      %never = segno.apply %k(%v) : !segno.any
      segno.yield %never : !segno.any
    }
    // CHECK: segno.shift
    // CHECK-NEXT: segno.yield
    %y = segno.abort(%x) : (!segno.any) -> !segno.any
    segno.yield %y : !segno.any
  }
  // CHECK-COUNT-2: segno.shift
  %e = segno.callcc escape (%k: !segno.any) : !segno.any {
    %never = segno.apply %k(%r) : !segno.any
    segno.yield %never : !segno.any
  }
  segno.yield %e : !segno.any
}

//--- mixed.mlir
// A reset that only plain shifts meet stays native, even inside a frame.
// CHECK-LABEL: segno.lambda "native"
// CHECK-NEXT: segno.reset
// CHECK-NEXT: segno.shift
// CHECK-NEXT: segno.yield
%native = segno.lambda "native" () : !segno.any {
  %r = segno.reset -> !segno.any {
    %x = segno.shift (%k: !segno.any) : !segno.any {
      segno.yield %k : !segno.any
    }
    segno.yield %x : !segno.any
  }
  segno.yield %r : !segno.any
}

// A plain shift that can meet a frame uses frames.
// CHECK-LABEL: segno.lambda "shared"
// CHECK: segno.frames cut
%shared = segno.lambda "shared" () : !segno.any {
  %x = segno.shift (%k: !segno.any) : !segno.any {
    segno.yield %k : !segno.any
  }
  segno.yield %x : !segno.any
}

// So every reset that it can meet is a frame.
// CHECK-LABEL: segno.lambda "framed"
// CHECK-NOT: segno.reset
// CHECK-LABEL: segno.lambda "zero"
%framed = segno.lambda "framed" () : !segno.any {
  %r = segno.reset -> !segno.any {
    %x = segno.apply %shared() : !segno.any
    segno.yield %x : !segno.any
  }
  segno.yield %r : !segno.any
}

%zero = segno.lambda "zero" () : !segno.any {
  %r = segno.reset zero -> !segno.any {
    %x = segno.apply %native() : !segno.any
    %y = segno.apply %shared() : !segno.any
    segno.yield %y : !segno.any
  }
  segno.yield %r : !segno.any
}

//--- abort.mlir
// abort is a shift that ignores its continuation.
// CHECK:      segno.lambda "f" (%[[V:.*]]: !segno.any)
// CHECK-NEXT:   segno.reset
// CHECK-NEXT:     segno.shift
// CHECK-NEXT:       segno.yield %[[V]]
// EXAMPLE: --segno-lower-delimiters
%f = segno.lambda "f" (%v: !segno.any) : !segno.any {
  %r = segno.reset -> !segno.any {
    %never = segno.abort(%v) : (!segno.any) -> !segno.any
    segno.yield %never : !segno.any
  }
  segno.yield %r : !segno.any
}
