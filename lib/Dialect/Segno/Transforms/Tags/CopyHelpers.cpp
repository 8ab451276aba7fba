//===- CopyHelpers.cpp - A helper of its own for a callback with control --===//
//
// The flow analysis has one answer for all the callers of a function. If one
// passes `for-each` a callback that installs a handler, and another one that
// shifts, each would pay for the other. So a call that passes a function with
// control in it gets its own copy of a small static callee, and of the helpers
// that the callee hands the function on to.
//
// Only a module with both a shift and a further operator can gain, since the
// specialiser does the same for plain control later.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Analysis/Origins.h"
#include "Dialect/Segno/Utils/Control.h"
#include "mlir/IR/IRMapping.h"
#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOCOPYHELPERS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

constexpr size_t maxHelperSize = 200;
/// How many helpers, one calling the next, a callback is followed through.
constexpr unsigned maxDepth = 3;
/// All the copies may have a quarter of the module's ops, and this many.
constexpr size_t freeCopies = 1000;

/// Counts no further than just past `maxHelperSize`.
static size_t measure(LambdaOp helper) {
  size_t size = 0;
  helper.walk([&](Operation *) {
    return ++size > maxHelperSize ? WalkResult::interrupt()
                                  : WalkResult::advance();
  });
  return size;
}

/// Gives `call` a callee that nothing else uses, or fails.
static LogicalResult separate(ApplyOp call, size_t &budget) {
  auto helper = call.getCallee().getDefiningOp<LambdaOp>();
  if (!helper || !isa<ModuleOp>(helper->getParentOp()) ||
      helper->isAncestor(call))
    return failure();
  if (llvm::all_of(helper->getUsers(), [&](Operation *user) {
        return user == call || helper->isAncestor(user);
      }))
    return success();
  size_t size = measure(helper);
  if (size > std::min(budget, maxHelperSize))
    return failure();
  budget -= size;

  OpBuilder builder(helper);
  Operation *copy = builder.cloneWithoutRegions(*helper);
  IRMapping mapping;
  helper.getBody().cloneInto(&copy->getRegion(0), mapping);
  // As a value the helper stays itself, since a program can compare it.
  copy->walk([&](ApplyOp inner) {
    if (inner.getCallee() == helper.getResult())
      inner.getCalleeMutable().assign(copy->getResult(0));
  });
  call.getCalleeMutable().assign(copy->getResult(0));
  return success();
}

static void follow(OpOperand &use, unsigned depth, size_t &budget) {
  BlockArgument parameter = getReceiver(use);
  if (!parameter || parameter.use_empty() ||
      failed(separate(cast<ApplyOp>(use.getOwner()), budget)) ||
      depth == maxDepth)
    return;
  for (OpOperand *next : getFunctionUses(getReceiver(use)))
    follow(*next, depth + 1, budget);
}

namespace {
struct CopyHelpersPass : segno::impl::SegnoCopyHelpersBase<CopyHelpersPass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (hasOnlyPlainControl(module) || isTerm(module))
      return markAllAnalysesPreserved();

    size_t size = 0;
    bool shifts = false;
    SmallVector<OpOperand *> callbacks;
    module.walk([&](Operation *op) {
      ++size;
      auto shift = dyn_cast<ShiftOp>(op);
      shifts |= shift && shift.getKind() != ShiftKind::Segment;
      if (isa<ApplyOp>(op))
        for (OpOperand &use : op->getOpOperands())
          if (getDefinition<LambdaOp>(use.get()) && getReceiver(use))
            callbacks.push_back(&use);
    });
    if (!shifts || callbacks.empty())
      return markAllAnalysesPreserved();

    const auto &analysis = getAnalysis<ControlAnalysis>();
    size_t budget = freeCopies + size / 4;
    for (OpOperand *use : callbacks)
      if (analysis.getBodyReach(getDefinition(use->get())) != Reach())
        follow(*use, 1, budget);
  }
};
} // namespace
