// (λx. x x; x x) (λx. x x; x x) grows with each reduction. The pass must end,
// and may copy only 1,500 ops more than the module has.
// RUN: segno-opt %s --segno-specialize --remarks-filter=specialize -o %t 2> %t.remarks
// RUN: test $(grep -c 'segno\.call' %t) -le 1540
// RUN: FileCheck %s < %t.remarks

// CHECK: budget.mlir:{{[0-9:]+}} remark: {{.*}}inline-call{{.*}}copied a function's body to a call

// The rules for a recursion fire although the budget is spent by then.
// CHECK: remark: {{.*}}unroll-recursion
// CHECK: remark: {{.*}}inline-base-case

!k = !segno.cont<!segno.any>
module attributes {segno.contracted} {
  %twice = segno.lambda (%x: !segno.any, %k: !k) : !segno.any {
    %again = segno.cont (%ignored: !segno.any) {
      segno.call %x(%x) to %k : !segno.any
    }
    segno.call %x(%x) to %again : !segno.any
  }
  %main = segno.lambda (%k: !k) : !segno.fn<() -> !segno.any> {
    segno.call %twice(%twice) to %k : !segno.any
  }
  %tree = segno.lambda (%leaf: i1, %k: !segno.cont<i1>) : !segno.fn<(i1) -> i1> {
    segno.branch %leaf {
      segno.throw %k(%leaf) : i1
    } else {
      %right = segno.cont (%left: i1) {
        segno.call %tree(%left) to %k : !segno.fn<(i1) -> i1>
      }
      segno.call %tree(%leaf) to %right : !segno.fn<(i1) -> i1>
    }
  }
  segno.export "tree" = %tree : !segno.fn<(i1) -> i1>
  segno.export "main" = %main : !segno.fn<() -> !segno.any>
}
