//===- PrintControl.cpp - Shows what the control analysis found -----------===//

#include "mlir/Interfaces/FunctionInterfaces.h"
#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOPRINTCONTROL
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

namespace {
struct PrintControlPass : segno::impl::SegnoPrintControlBase<PrintControlPass> {
  void runOnOperation() override {
    const auto &analysis = getAnalysis<ControlAnalysis>();
    Builder builder(&getContext());
    getOperation()->setAttr("segno.analysis_steps",
                            builder.getIndexAttr(analysis.getStepCount()));
    DenseMap<unsigned, unsigned> numbers;
    getOperation().walk<WalkOrder::PreOrder>([&](Operation *op) {
      if (isa<ApplyOp, CallOp, CallOpInterface>(op))
        op->setAttr("reach",
                    builder.getStringAttr(analysis.getCallReach(op).str()));
      if (isa<LambdaOp, FunctionOpInterface>(op))
        op->setAttr("reach",
                    builder.getStringAttr(analysis.getBodyReach(op).str()));
      if (std::optional<unsigned> answers = analysis.getAnswerClass(op);
          answers && isa<ResetOp, ShiftOp, CallCCOp, AbortOp>(op))
        op->setAttr(
            "answers",
            builder.getI64IntegerAttr(
                numbers.try_emplace(*answers, numbers.size()).first->second));
    });
  }
};
} // namespace
