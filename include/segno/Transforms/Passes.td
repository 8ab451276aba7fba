//===- Passes.td - Passes on the segno dialect ----------------------------===//

#ifndef SEGNO_TRANSFORMS_PASSES_TD
#define SEGNO_TRANSFORMS_PASSES_TD

include "mlir/Pass/PassBase.td"

def SegnoCPS : Pass<"segno-cps", "::mlir::ModuleOp"> {
  let summary = "Translate λcS to continuation-composing style";
  let description = [{
    The one-pass translation of Figure 2, which makes no administrative redex.
    A branch that may capture binds the rest of its block once, as a join
    point, and a loop becomes a recursive continuation. Functions that have
    nothing to do with control are left as they are.
  }];
  let dependentDialects = ["::segno::SegnoDialect",
                           "::mlir::arith::ArithDialect",
                           "::mlir::cf::ControlFlowDialect"];
}

def SegnoContract : Pass<"segno-contract", "::mlir::ModuleOp"> {
  let summary = "Contract every `S` in CCS";
  let description = [{
    Applies (β.S) wherever `S` is called, and spells out the other uses of `S`
    as the function that it stands for. Continuations are then first class.
  }];
}

#endif // SEGNO_TRANSFORMS_PASSES_TD
