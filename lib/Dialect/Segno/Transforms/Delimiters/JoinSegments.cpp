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
// comes out of a frame is known by the step that gives it.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Utils/Control.h"
#include "mlir/IR/Matchers.h"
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

static void throwToSegment(FramesOp step) {
  Value segment = step.getResult(0);
  OpBuilder builder(step->getNextNode());
  if (step.getStep() == FrameStep::Segment && step->getNumOperands() == 1)
    if (auto known = step.getArgs()[0].getDefiningOp<ResumptionOp>())
      return throwInsteadOfCalling(segment, known.getContinuation());
  Type type = ContType::get(builder.getContext(),
                            getSignature(segment.getType(), 1).getInputs());
  throwInsteadOfCalling(
      segment, ContinuationOp::create(builder, step.getLoc(), type, segment));
}

/// The runtime throws to a segment, which it cannot do to any other function.
static void makeSegment(FramesOp step) {
  if (step.getArgs().empty())
    return;
  Value function = step.getArgs().front();
  if (!isa<FnType, AnyType>(function.getType()) ||
      isa_and_present<ResumptionOp, FramesOp>(function.getDefiningOp()) ||
      matchPattern(function, m_Constant()))
    return;
  ImplicitLocOpBuilder b(step.getLoc(), step);
  FunctionType signature = getSignature(function.getType(), 1);
  auto cont = ContOp::create(b, signature.getInputs());
  step->setOperand(0, ResumptionOp::create(b, function.getType(), cont));
  b.setInsertionPointToStart(cont.getBody());
  Value identity = IdentityOp::create(
      b, ContType::get(b.getContext(), signature.getResults()));
  CallOp::create(b, function, cont.getBody()->getArguments(), identity);
}

namespace {
struct JoinSegmentsPass : segno::impl::SegnoJoinSegmentsBase<JoinSegmentsPass> {
  void runOnOperation() override {
    // Closed code has been through this, and no longer shows which of its
    // functions are segments.
    for (Operation &function : getOperation().getOps())
      if (!isa<CodeOp>(function))
        function.walk([](FramesOp step) {
          if (step.takesSegment())
            makeSegment(step);
        });
    SmallVector<FramesOp> segments;
    SmallVector<ResumptionOp> resumptions;
    getOperation().walk([&](Operation *op) {
      if (auto resumption = dyn_cast<ResumptionOp>(op))
        resumptions.push_back(resumption);
      if (auto step = dyn_cast<FramesOp>(op); step && step.givesSegment())
        segments.push_back(step);
    });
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
