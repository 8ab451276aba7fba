//===- Resets.cpp - The axioms that start from a delimiter ----------------===//
//
// A reset gives up the code at its start that cannot reach it. What then comes
// first may be a capture, whose context is known: the rest of the reset.
//
// A reset with a tag is left alone, since a program can ask whether it is
// there.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Analysis/Boundary.h"
#include "Dialect/Segno/Transforms/Axioms/Patterns.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

/// The operators that pass `reset` and put it back as it was. A form is the
/// last delimiter, and none passes it.
static Reach getPassers(ResetOp reset) {
  return reset.getForm() ? Reach() : Reach::levelsFrom(reset.getLevel() + 1);
}

static bool removesDelimiter(ShiftKind kind) {
  return kind == ShiftKind::Shift0 || kind == ShiftKind::Control0;
}

/// Returns true if a lift axiom cancels `op` when it comes first under `reset`.
static bool isLiftable(Operation *op, ResetOp reset, Facts &facts) {
  if (auto abort = dyn_cast<AbortOp>(op))
    return !reset.getForm() &&
           abort.getValues().getTypes() == reset.getResultTypes();
  auto shift = dyn_cast<ShiftOp>(op);
  return shift && !shift.getTag() && shift.getKind() != ShiftKind::Segment &&
         shift.getLevel() <= reset.getLevel() &&
         !(reset.getForm() && removesDelimiter(shift.getKind())) &&
         getSignature(shift.getResumption().getType(), 1).getResults() ==
             reset.getResultTypes() &&
         facts.bindsPlainFunction(shift);
}

/// Returns true if `op` is such a capture, or a branch that holds one.
static bool leadsToLift(Operation *op, ResetOp reset, Facts &facts) {
  if (!isa<scf::IfOp>(op))
    return isLiftable(op, reset, facts);
  for (Region &arm : op->getRegions())
    for (Operation &inner : arm.getOps())
      if (leadsToLift(&inner, reset, facts))
        return true;
  return false;
}

/// Returns true if ⟨let x = N in M⟩ is ⟨let x = N in ⟨M⟩₁⟩. No operator may
/// take the outer delimiter away, or tell the two apart.
static bool mayDelimitRest(ResetOp reset, Facts &facts) {
  Reach allowed = Reach::Shift | Reach::Levels | Reach::CallCC;
  return facts.getBodyReach(reset).capturesOnly(
      reset.getForm() ? allowed : allowed | Reach(Reach::Abort));
}

/// Puts the body of `lambda`, which reaches `reach`, under a delimiter.
static void delimit(LambdaOp lambda, Reach reach, Facts &facts,
                    bool isZero = false, unsigned level = 1) {
  ResetOp reset = delimitBody(lambda, isZero, level);
  facts.getAnalysis().setBodyReach(reset, reach);
  facts.getAnalysis().setBodyReach(lambda, Boundary::of(reset).filter(reach));
}

namespace {
/// An axiom for an untagged reset whose body is one block.
struct ResetAxiom : Axiom<ResetOp> {
  using Axiom::Axiom;
  /// `first` is the first computation of the body, or else its yield.
  virtual LogicalResult apply(ResetOp reset, Operation *first,
                              PatternRewriter &rewriter) const = 0;

  LogicalResult matchAndRewrite(ResetOp reset,
                                PatternRewriter &rewriter) const final {
    Block *body = getTermBlock(reset.getBody());
    if (!body || reset.getTag())
      return failure();
    return apply(reset, getFirstComputation(*body), rewriter);
  }
};

/// reset-value, β.R, $v:  ⟨V⟩  →  V
struct ResetValue : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &rewriter) const override {
    if (!isa<YieldOp>(first))
      return failure();
    replaceByBody(rewriter, reset, reset.getBody());
    return success();
  }
};

/// reset-reset:  ⟨⟨M⟩ᵢ⟩ⱼ  →  ⟨M⟩ₘₐₓ₍ᵢ,ⱼ₎
///
/// Not for reset0: shift0 counts them.
struct ResetReset : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp outer, Operation *first,
                      PatternRewriter &rewriter) const override {
    auto isOrdinary = [](ResetOp reset) {
      return !reset.getTag() && !reset.getZero() && !reset.getForm();
    };
    auto inner = dyn_cast<ResetOp>(first);
    if (!inner || !isOrdinary(outer) || !isOrdinary(inner) ||
        !isInTailPosition(inner) ||
        facts.getBodyReach(inner).has(Reach::Tagged | Reach::Segment))
      return failure();
    inner.setLevel(std::max(inner.getLevel(), outer.getLevel()));
    replaceByBody(rewriter, outer, outer.getBody());
    return success();
  }
};

/// ⟨M⟩  →  M, where M cannot reach the delimiter
struct ResetPure : Axiom<ResetOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(ResetOp reset,
                                PatternRewriter &rewriter) const override {
    if (reset.getTag() ||
        !llvm::all_of(reset.getBody().getOps(), [&](Operation &op) {
          return facts.capturesOnly(&op, getPassers(reset));
        }))
      return failure();
    replaceByBody(rewriter, reset, reset.getBody());
    state.isSettled = state.isLeaving;
    return success();
  }
};

/// reset-lift:  ⟨let x = ⟨N⟩ᵢ in M⟩ⱼ  →  let x = ⟨N⟩ᵢ in ⟨M⟩ⱼ, where j ≤ i
///
/// Only a term that is as good as delimited may leave a reset: any other could
/// capture the context that it is lifted over.
struct ResetLift : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &) const override {
    Operation *end = first;
    while (!isa<YieldOp>(end) && facts.capturesOnly(end, getPassers(reset)))
      end = end->getNextNode();
    if (end == first)
      return failure();
    hoistOpsBefore(end, reset);
    return success();
  }
};

/// S-lift, β.S:  ⟨E[shiftⱼ k. M]⟩ᵢ  →  let k = λx. ⟨E[x]⟩ⱼ in ⟨M⟩ᵢ, where j ≤ i
/// C-lift:       the same where the shift is Kameyama's C
/// $/S0:         ⟨E[shift0 k. M]⟩₀  →  let k = λx. ⟨E[x]⟩₀ in M
///
/// E may hold resets below level j. For control and control0, k has no
/// delimiter.
struct CaptureLift : ResetAxiom {
  CaptureLift(MLIRContext *context, State &state, StringRef name,
              ShiftKind kind, bool isC = false)
      : ResetAxiom(context, state, name), kind(kind), isC(isC) {}

  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &rewriter) const override {
    SmallVector<Operation *> path = findShift(reset, first);
    auto shift = dyn_cast<ShiftOp>(path.back());
    if (!shift || shift.getKind() != kind || isKameyamaC(shift) != isC ||
        !isLiftable(shift, reset, facts) ||
        llvm::any_of(ArrayRef(path).drop_back(), [&](Operation *lower) {
          return cast<ResetOp>(lower).getLevel() >= shift.getLevel();
        }))
      return failure();
    for (Operation *op : path)
      hoistOpsBefore(op, reset);
    state.subject = shift.getLoc();
    bindContext(shift, reset, rewriter);
    reset.getBody().takeBody(shift.getBody());
    rewriter.eraseOp(shift);
    if (removesDelimiter(kind) && reset.getZero())
      replaceByBody(rewriter, reset, reset.getBody());
    return success();
  }

  /// Returns the resets below `reset`'s level that come first, one within
  /// another, and then what comes first in the last of them.
  static SmallVector<Operation *> findShift(ResetOp reset, Operation *first) {
    SmallVector<Operation *> path = {first};
    while (auto lower = dyn_cast<ResetOp>(path.back())) {
      Block *body = getTermBlock(lower.getBody());
      if (!body || lower.getTag() || lower.getLevel() >= reset.getLevel())
        break;
      path.push_back(getFirstComputation(*body));
    }
    return path;
  }

  /// Makes the body of `reset` the function that `shift` binds.
  void bindContext(ShiftOp shift, ResetOp reset, OpBuilder &builder) const {
    Reach reach = facts.getBodyReach(reset);
    BlockArgument bound = shift.getResumption();
    auto k =
        LambdaOp::create(builder, bound.getLoc(), bound.getType(), TypeRange());
    k.getBody().takeBody(reset.getBody());
    for (Value hole : shift.getResults())
      hole.replaceAllUsesWith(
          k.getBody().addArgument(hole.getType(), hole.getLoc()));
    bound.replaceAllUsesWith(k);
    shift.getBody().eraseArgument(0);
    if (kind == ShiftKind::Shift || kind == ShiftKind::Shift0)
      delimit(k, reach, facts, kind == ShiftKind::Shift0, shift.getLevel());
  }

  ShiftKind kind;
  bool isC;
};

/// ⟨E[abort V]⟩  →  V
struct AbortLift : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &rewriter) const override {
    if (!isa<AbortOp>(first) || !isLiftable(first, reset, facts))
      return failure();
    state.subject = first->getLoc();
    hoistOpsBefore(first, reset);
    rewriter.replaceOp(reset, llvm::to_vector(first->getOperands()));
    return success();
  }
};

/// ⟨if V M N⟩  →  if V ⟨M⟩ ⟨N⟩
struct ResetIf : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &rewriter) const override {
    auto branch = dyn_cast<scf::IfOp>(first);
    if (!branch || !isInTailPosition(branch) ||
        !leadsToLift(branch, reset, facts) || !state.splits.spend())
      return failure();
    completeArms(branch);
    for (Region &arm : branch->getRegions()) {
      Operation *yield = &arm.front().back();
      rewriter.setInsertionPoint(yield);
      YieldOp::create(rewriter, yield->getLoc(), yield->getOperands());

      Operation *copy = reset->cloneWithoutRegions();
      facts.copy(reset, copy);
      copy->getRegion(0).takeBody(arm);
      arm.emplaceBlock().push_back(copy);
      yield->moveAfter(copy);
      yield->setOperands(copy->getResults());
    }
    replaceByBody(rewriter, reset, reset.getBody());
    return success();
  }
};

/// If.lift:  ⟨E[if V M N]⟩  →  let j = λx. ⟨E[x]⟩ in ⟨if V (j M) (j N)⟩
///
/// Only on the way to a capture. Where the second delimiter would show, j has
/// none.
struct IfLiftUnderReset : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &rewriter) const override {
    auto branch = dyn_cast<scf::IfOp>(first);
    if (!branch || isInTailPosition(branch) ||
        !leadsToLift(branch, reset, facts) || !state.splits.spend())
      return failure();
    state.subject = branch.getLoc();
    bool delimitsRest = mayDelimitRest(reset, facts);
    LambdaOp join = liftBranch(rewriter, branch);
    if (delimitsRest)
      delimit(join, facts.getBodyReach(reset), facts);
    return success();
  }
};

/// ⟨let x = N in E[shift k. M]⟩  →  ⟨let x = N in ⟨E[shift k. M]⟩⟩
///
/// So S-lift applies though N may capture.
struct ResetSplit : ResetAxiom {
  using ResetAxiom::ResetAxiom;
  LogicalResult apply(ResetOp reset, Operation *first,
                      PatternRewriter &) const override {
    if (!facts.mayCapture(first) || leadsToLift(first, reset, facts) ||
        reset.getLevel() != 1 || !mayDelimitRest(reset, facts))
      return failure();
    Operation *capture = first->getNextNode();
    while (capture && !leadsToLift(capture, reset, facts))
      capture = capture->getNextNode();
    if (!capture || !state.splits.spend())
      return failure();
    state.subject = capture->getLoc();
    ApplyOp call = bindRest(getPreviousComputation(capture));
    delimit(call.getCallee().getDefiningOp<LambdaOp>(),
            facts.getBodyReach(reset), facts);
    return success();
  }
};
} // namespace

void axioms::addResetAxioms(AxiomSet &axioms) {
  axioms.add<ResetValue>("reset-value");
  axioms.add<ResetReset>("reset-reset");
  axioms.add<ResetPure>("reset-pure");
  axioms.add<CaptureLift>("S-lift", ShiftKind::Shift);
  axioms.add<CaptureLift>("Cn-lift", ShiftKind::Shift, /*isC=*/true);
  axioms.add<CaptureLift>("shift0-lift", ShiftKind::Shift0);
  axioms.add<CaptureLift>("control-lift", ShiftKind::Control);
  axioms.add<CaptureLift>("control-lift", ShiftKind::Control0);
  axioms.add<AbortLift>("abort-lift");
  axioms.add<ResetLift>("reset-lift");
  axioms.add<ResetIf>("reset-if");
  axioms.add<IfLiftUnderReset>("if-lift");
  axioms.add<ResetSplit>("reset-split");
}
