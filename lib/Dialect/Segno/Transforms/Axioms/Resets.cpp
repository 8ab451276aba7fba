//===- Resets.cpp - The axioms that start from a delimiter ----------------===//
//
// A reset gives up the code at its start that cannot reach it. What then comes
// first may be a capture, whose context is known: the rest of the reset.
//
// A reset with a tag has axioms of its own, since a program can ask whether it
// is there.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Analysis/Boundary.h"
#include "Dialect/Segno/Transforms/Axioms/Patterns.h"
#include "mlir/IR/Matchers.h"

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

/// Returns true if two tags are known to be equal, or are both absent.
static bool areSame(Value a, Value b) {
  Attribute first, second;
  return a == b || (a && b && matchPattern(a, m_Constant(&first)) &&
                    matchPattern(b, m_Constant(&second)) && first == second);
}

/// Returns true if `op` does the same outside `reset` as in it.
static bool isIndifferent(Operation *op, ResetOp reset, Facts &facts) {
  return reset.getTag() ? !facts.mayCapture(op) && !facts.maySearch(op)
                        : facts.capturesOnly(op, getPassers(reset));
}

/// Returns true if a lift axiom cancels `op` when it comes first under `reset`.
static bool isLiftable(Operation *op, ResetOp reset, Facts &facts) {
  if (auto abort = dyn_cast<AbortOp>(op))
    return !reset.getForm() &&
           abort.getValues().getTypes() == reset.getResultTypes();
  auto shift = dyn_cast<ShiftOp>(op);
  return shift && areSame(shift.getTag(), reset.getTag()) &&
         shift.getKind() != ShiftKind::Segment &&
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
                    bool isZero = false, unsigned level = 1,
                    Value tag = nullptr) {
  ResetOp reset = delimitBody(lambda, isZero, level);
  if (tag)
    reset.getTagMutable().assign(tag);
  facts.getAnalysis().setBodyReach(reset, reach);
  facts.getAnalysis().setBodyReach(lambda, Boundary::of(reset).filter(reach));
}

namespace {
/// An axiom for a reset whose body is one block.
struct ResetAxiom : Axiom<ResetOp> {
  using Axiom::Axiom;
  /// Whether it is for the resets with a tag, or for those with none.
  bool isTagged = false;

  /// `first` is the first computation of the body, or else its yield.
  virtual LogicalResult apply(ResetOp reset, Operation *first,
                              PatternRewriter &rewriter) const = 0;

  LogicalResult matchAndRewrite(ResetOp reset,
                                PatternRewriter &rewriter) const final {
    Block *body = getTermBlock(reset.getBody());
    if (!body || static_cast<bool>(reset.getTag()) != isTagged)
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
  bool isTagged = false;

  LogicalResult matchAndRewrite(ResetOp reset,
                                PatternRewriter &rewriter) const override {
    if (static_cast<bool>(reset.getTag()) != isTagged ||
        !llvm::all_of(reset.getBody().getOps(), [&](Operation &op) {
          return isIndifferent(&op, reset, facts);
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
    while (!isa<YieldOp>(end) && isIndifferent(end, reset, facts))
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
      delimit(k, reach, facts, kind == ShiftKind::Shift0, shift.getLevel(),
              reset.getTag());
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

/// S-lift-at:      ⟨E[shift at t k. M]⟩ₜ  →  let k = λx. ⟨E[x]⟩ₜ in ⟨M⟩ₜ
/// reset-lift-at:  ⟨let x = N in M⟩ₜ      →  let x = N in ⟨M⟩ₜ
/// reset-pure-at:  ⟨N⟩ₜ                   →  N
///
/// N can neither capture nor ask whether the delimiter is there.
template <typename Untagged>
struct AtTag : Untagged {
  template <typename... Args>
  explicit AtTag(Args &&...args) : Untagged(std::forward<Args>(args)...) {
    this->isTagged = true;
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
  axioms.add<AtTag<ResetPure>>("reset-pure-at");
  for (ShiftKind kind : {ShiftKind::Shift, ShiftKind::Shift0,
                         ShiftKind::Control, ShiftKind::Control0})
    axioms.add<AtTag<CaptureLift>>("S-lift-at", kind);
  axioms.add<AtTag<ResetLift>>("reset-lift-at");
}
