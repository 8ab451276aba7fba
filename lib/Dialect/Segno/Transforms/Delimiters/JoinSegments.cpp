//===- JoinSegments.cpp - Throws to captured continuations ----------------===//
//
// Where `c` is the resumption of J, by (β.v), (β.R) and (η.let):
//
//   c V (λx. x)   →  J V
//   c V K         →  K (J V)•
//   λx. J x       →  J
//
// So `shift c. c M` runs M with the continuation that it had, not with one that
// wraps it. The derived operators rely on that for constant space. A `c` that
// comes out of a frame is known by `promisesResumption`.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Library/FrameList.h"
#include "Dialect/Segno/Utils/Control.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOJOINSEGMENTS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Turns the calls of `resumption` into throws to `target`.
static void throwInsteadOfCalling(Value resumption, Value target) {
  ArrayRef<Type> inputs = cast<ContType>(target.getType()).getInputs();
  for (OpOperand &use : llvm::make_early_inc_range(resumption.getUses())) {
    auto call = dyn_cast<CallOp>(use.getOwner());
    if (!call || &use != &call.getCalleeMutable() || call.getSpread() ||
        llvm::is_contained(call.getArgs(), resumption) ||
        !llvm::equal(call.getArgs().getTypes(), inputs))
      continue;
    OpBuilder builder(call);
    Value k = call.getContinuation();
    auto jump = ThrowOp::create(builder, call.getLoc(), target, call.getArgs());
    if (!k.getDefiningOp<IdentityOp>())
      wrapInDelimiter(jump, k);
    call.erase();
  }
}

static void lowerPromise(Operation *promise) {
  Value resumption = promise->getOperand(0);
  OpBuilder builder(promise);
  Value target;
  if (auto known = resumption.getDefiningOp<ResumptionOp>())
    target = known.getContinuation();
  else
    target = ContinuationOp::create(
        builder, promise->getLoc(),
        ContType::get(builder.getContext(), resumption.getType()), resumption);
  throwInsteadOfCalling(promise->getResult(0), target);
  promise->getResult(0).replaceAllUsesWith(resumption);
  promise->erase();
}

static void throwToSegment(FramesOp step) {
  Value segment = step.getResult(0);
  OpBuilder builder(step->getNextNode());
  Type type = ContType::get(builder.getContext(),
                            getSignature(segment.getType(), 1).getInputs());
  throwInsteadOfCalling(
      segment, ContinuationOp::create(builder, step.getLoc(), type, segment));
}

namespace {
struct JoinSegmentsPass : segno::impl::SegnoJoinSegmentsBase<JoinSegmentsPass> {
  void runOnOperation() override {
    SmallVector<Operation *> promises;
    SmallVector<FramesOp> segments;
    SmallVector<ResumptionOp> resumptions;
    getOperation().walk([&](Operation *op) {
      if (auto resumption = dyn_cast<ResumptionOp>(op))
        resumptions.push_back(resumption);
      if (auto step = dyn_cast<FramesOp>(op); step && step.givesSegment())
        segments.push_back(step);
      if (promisesResumption(op))
        promises.push_back(op);
    });
    llvm::for_each(promises, lowerPromise);
    llvm::for_each(segments, throwToSegment);
    for (ResumptionOp resumption : resumptions)
      throwInsteadOfCalling(resumption, resumption.getContinuation());
    // An unused resumption would still make its continuation an object.
    getOperation().walk([](Operation *op) {
      if (isa<ResumptionOp, ContinuationOp, IdentityOp>(op) && op->use_empty())
        op->erase();
      else if (auto cont = dyn_cast<ContOp>(op); cont && reduceEtaLet(cont))
        cont.erase();
    });
  }
};
} // namespace
