//===- Direct.cpp - Native calls for what cannot capture ------------------===//
//
// For a function that stays in CCS, but cannot capture,
//
//   V W K  =  K (V W (λx. x))
//
// and the right side is a native call, which allocates no continuation. A call
// that passes on its caller's continuation is left alone, and so is still a
// tail call.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Utils/Control.h"
#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNODIRECT
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Otherwise the call would cease to be a tail call.
static void skipForwarders(CallOp call) {
  while (auto cont = call.getContinuation().getDefiningOp<ContOp>())
    if (!reduceEtaLet(cont))
      return;
}

static void delimit(CallOp call) {
  Value k = call.getContinuation();
  wrapInDelimiter(call, k);
  OpBuilder builder(call);
  call.getContinuationMutable().assign(
      IdentityOp::create(builder, call.getLoc(), k.getType()));
}

namespace {
struct DirectPass : segno::impl::SegnoDirectBase<DirectPass> {
  void runOnOperation() override {
    const auto &analysis = getAnalysis<ControlAnalysis>();
    SmallVector<CallOp> calls;
    getOperation().walk([&](Operation *op) {
      if (auto call = dyn_cast<CallOp>(op);
          call && !analysis.getCallReach(call).mayCapture())
        calls.push_back(call);
      if (auto lambda = dyn_cast<LambdaOp>(op);
          lambda && lambda.getContinuation() &&
          !analysis.getBodyReach(lambda).mayCapture())
        lambda.setDirect(true);
    });
    for (CallOp call : calls) {
      skipForwarders(call);
      if (getDefinition<ContOp>(call.getContinuation()))
        delimit(call);
    }
    getOperation().walk([](ContOp cont) {
      if (cont->use_empty())
        cont.erase();
    });
  }
};
} // namespace
