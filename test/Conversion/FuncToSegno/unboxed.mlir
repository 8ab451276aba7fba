// Values of each builtin type survive capture, collection and repeated
// resumption: in frames, as a continuation's arguments, and as an answer.
// RUN: %check-typed

!view = memref<2xf64, strided<[2], offset: 1>>
!answer = !segno.fn<(i8, f32, i128, !view, f64, i1) -> (i128, f64, !view, i16)>

func.func private @twice(%a: i8, %b: f32, %c: i128, %d: !view, %e: f64)
    -> (i8, f32, i128, !view, f64, i1) {
  %r:6 = segno.shift (%k: !answer) : i8, f32, i128, !view, f64, i1 {
    %true = arith.constant true
    %false = arith.constant false
    %x:4 = segno.apply %k(%a, %b, %c, %d, %e, %true) : !answer
    %y:4 = segno.apply %k(%a, %b, %x#0, %x#2, %x#1, %false) : !answer
    %sum = arith.addi %x#3, %y#3 : i16
    segno.yield %y#0, %y#1, %y#2, %sum : i128, f64, !view, i16
  }
  return %r#0, %r#1, %r#2, %r#3, %r#4, %r#5 : i8, f32, i128, !view, f64, i1
}

// Keeps its arguments from being constants.
memref.global "public" @seed : memref<i64> = dense<3>

func.func @main() {
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %global = memref.get_global @seed : memref<i64>
  %three = memref.load %global[] : memref<i64>
  %byte = arith.trunci %three : i64 to i8
  %single = arith.sitofp %three : i64 to f32
  %half = arith.sitofp %three : i64 to f16
  %double = arith.sitofp %three : i64 to f64
  %odd = arith.trunci %three : i64 to i37
  %small = arith.extsi %three : i64 to i128
  %c100 = arith.constant 100 : i128
  // Its words look like tagged pointers.
  %high = arith.shli %small, %c100 : i128
  %wide = arith.ori %high, %small : i128
  %block = memref.alloc() : memref<4xf64>
  memref.store %double, %block[%c3] : memref<4xf64>
  %view = memref.subview %block[1] [2] [2] : memref<4xf64> to !view

  %r:4 = segno.reset -> i128, f64, !view, i16 {
    %v:6 = func.call @twice(%byte, %single, %wide, %view, %double)
        : (i8, f32, i128, !view, f64) -> (i8, f32, i128, !view, f64, i1)
    // Each pass adds `wide`, and 3 * 3 + 3 = 12, and counts 3 + 3.
    %sum = arith.addi %v#2, %wide : i128
    %item = memref.load %v#3[%c1] : !view
    %factor = arith.extf %v#1 : f32 to f64
    %term = arith.extf %half : f16 to f64
    %twelve = math.fma %item, %factor, %term : f64
    %total = arith.addf %v#4, %twelve : f64
    %left = arith.extsi %v#0 : i8 to i16
    %right = arith.trunci %odd : i37 to i16
    %six = arith.addi %left, %right : i16
    segno.yield %sum, %total, %v#3, %six : i128, f64, !view, i16
  }

  // CHECK: {{^}}9{{$}}
  %low = arith.trunci %r#0 : i128 to i64
  call @print(%low) : (i64) -> ()
  // CHECK-NEXT: {{^}}9{{$}}
  %shifted = arith.shrui %r#0, %c100 : i128
  %top = arith.trunci %shifted : i128 to i64
  call @print(%top) : (i64) -> ()
  // CHECK-NEXT: {{^}}27{{$}}
  call @print_float(%r#1) : (f64) -> ()
  // CHECK-NEXT: {{^}}12{{$}}
  %count = arith.extsi %r#3 : i16 to i64
  call @print(%count) : (i64) -> ()

  // A strided copy, and math that LLVM has no instruction for: ∛(3³).
  // CHECK-NEXT: {{^}}3{{$}}
  %copy = memref.alloca() : memref<2xf64>
  memref.copy %r#2, %copy : !view to memref<2xf64>
  %base = memref.load %copy[%c1] : memref<2xf64>
  %cube = math.powf %base, %base : f64
  %root = math.cbrt %cube : f64
  call @print_float(%root) : (f64) -> ()
  // CHECK-NEXT: {{^}}3{{$}}
  %power = math.ipowi %three, %three : i64
  %twelve = arith.constant 12 : i64
  %quotient = arith.ceildivsi %power, %twelve : i64
  call @print(%quotient) : (i64) -> ()
  memref.dealloc %block : memref<4xf64>
  return
}
