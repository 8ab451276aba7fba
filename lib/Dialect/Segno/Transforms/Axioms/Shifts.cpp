//===- Shifts.cpp - The axioms that start from a shift --------------------===//
//
// These need no reset in sight, and so hold for a shift in any function. In
// return they must ask what else can run under the delimiters that it meets.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Axioms/Patterns.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

StringRef axioms::getElimObstacle(ShiftOp shift, Facts &facts) {
  if (shift.getTag())
    return "it has a prompt tag";
  if (shift.getKind() == ShiftKind::Control0)
    return "control0 takes a delimiter away for good";
  Reach around = facts.getSurroundings(shift);
  if (around.has(Reach::Segment | Reach::Tagged | Reach::Frame))
    return "a handler, parameter, winder, escape or prompt tag may lie between "
           "it and its delimiter";
  if (around.has(Reach::NoDelimiter))
    return "an operator here may run out of delimiters";
  if (shift.getKind() == ShiftKind::Shift &&
      around.has(Reach::Shift0 | Reach::Control))
    return "a shift0 or control could find the delimiter that it puts back";
  return "";
}

/// The captures that act alike in a shift's body and just before the shift.
static Reach getIndifferent(ShiftOp shift) {
  if (shift.getKind() != ShiftKind::Shift)
    return {};
  Reach levels = Reach::levelsFrom(shift.getLevel());
  return shift.getLevel() == 1 ? levels | Reach(Reach::Plain) : levels;
}

namespace {
/// The paths through a shift's body that end in its only use of k, a tail call.
class TailResumptions {
public:
  TailResumptions(ShiftOp shift, Facts &facts)
      : shift(shift), k(shift.getResumption()), facts(facts) {}

  /// Returns true if there is one.
  bool find() {
    Block *body = getTermBlock(shift.getBody());
    return body &&
           llvm::any_of(k.getUsers(),
                        [&](Operation *user) { return isResumption(user); }) &&
           search(*body);
  }

  /// Makes them yield what they passed to k, and gives each other path a shift
  /// of its own.
  void rewrite(RewriterBase &rewriter, Block &block) {
    Operation *yield = &block.back(), *tail = getLastComputation(block);
    if (!onPaths.contains(&block))
      return keepShift(block);
    if (auto branch = dyn_cast<scf::IfOp>(tail)) {
      scf::IfOp retyped = retype(branch, shift.getResultTypes());
      rewrite(rewriter, *retyped.thenBlock());
      rewrite(rewriter, *retyped.elseBlock());
      yield->setOperands(retyped.getResults());
    } else {
      yield->setOperands(cast<ApplyOp>(tail).getArgs());
    }
    rewriter.eraseOp(tail);
  }

private:
  bool isResumption(Operation *op) {
    auto call = dyn_cast<ApplyOp>(op);
    return call && call.getCallee() == k &&
           passesExactly(call, shift.getNumResults()) &&
           !llvm::is_contained(call.getArgs(), k) && isInTailPosition(call);
  }

  bool search(Block &block) {
    Operation *tail = getLastComputation(block);
    auto branch = dyn_cast_or_null<scf::IfOp>(tail);
    if (!tail || !(branch ? isInTailPosition(tail) : isResumption(tail)))
      return false;
    for (Operation &op : block)
      if (&op != tail &&
          (mentions(&op, k) || !facts.capturesOnly(&op, getIndifferent(shift))))
        return false;
    if (branch) {
      bool inThen = search(*branch.thenBlock());
      bool inElse = branch.elseBlock() && search(*branch.elseBlock());
      if (!inThen && !inElse)
        return false;
    }
    onPaths.insert(&block);
    return true;
  }

  void keepShift(Block &block) {
    Operation *yield = &block.back();
    OpBuilder builder(yield);
    Operation *copy = builder.cloneWithoutRegions(*shift);
    facts.copy(shift, copy);
    Block *body =
        builder.createBlock(&copy->getRegion(0), {}, k.getType(), k.getLoc());
    hoistOpsBefore(
        copy, YieldOp::create(builder, yield->getLoc(), yield->getOperands()));
    yield->setOperands(copy->getResults());
    body->walk(
        [&](Operation *op) { op->replaceUsesOfWith(k, body->getArgument(0)); });
  }

  ShiftOp shift;
  Value k;
  Facts &facts;
  DenseSet<Block *> onPaths;
};

/// S-elim:  shiftᵢ k. k ⟨M⟩ᵢ₋₁  →  ⟨M⟩ᵢ₋₁, where k is not free in M
/// pure:    shift0 k. k V       →  V
///
/// A branch in the body comes out too, if that frees one of its arms:
///
///   shift k. if V (k M) N  →  if V M (shift k. N)
struct CaptureElim : Axiom<ShiftOp> {
  CaptureElim(MLIRContext *context, State &state, StringRef name,
              ShiftKind kind)
      : Axiom(context, state, name), kind(kind) {}

  LogicalResult matchAndRewrite(ShiftOp shift,
                                PatternRewriter &rewriter) const override {
    TailResumptions resumptions(shift, facts);
    if (shift.getKind() != kind || !resumptions.find() ||
        !getElimObstacle(shift, facts).empty() || !state.splits.spend())
      return failure();
    resumptions.rewrite(rewriter, shift.getBody().front());
    replaceByBody(rewriter, shift, shift.getBody());
    return success();
  }

  ShiftKind kind;
};

/// Returns the body of an untagged shift of some level, if it is one block.
Block *getShiftBody(ShiftOp shift) {
  return shift && !shift.getTag() && shift.getKind() == ShiftKind::Shift
             ? getTermBlock(shift.getBody())
             : nullptr;
}

/// S-reset:  shiftᵢ k. ⟨M⟩ᵢ  →  shiftᵢ k. M
/// C-reset:  Cᵢ k. ⟨M⟩ᵢ      →  Cᵢ k. M
///
/// M must not be able to tell whether the delimiter that the shift met is a
/// reset0 or a form's.
struct ShiftReset : Axiom<ShiftOp> {
  ShiftReset(MLIRContext *context, State &state, StringRef name, bool isC)
      : Axiom(context, state, name), isC(isC) {}

  LogicalResult matchAndRewrite(ShiftOp shift,
                                PatternRewriter &rewriter) const override {
    Block *body = getShiftBody(shift);
    auto reset = body ? dyn_cast<ResetOp>(getFirstComputation(*body)) : nullptr;
    if (!reset || !isInTailPosition(reset) || reset.getTag() ||
        reset.getZero() || reset.getLevel() > shift.getLevel() ||
        isKameyamaC(shift) != isC ||
        !facts.getBodyReach(reset).capturesOnly(Reach::Shift | Reach::Levels |
                                                Reach::CallCC))
      return failure();
    replaceByBody(rewriter, reset, reset.getBody());
    return success();
  }

  bool isC;
};

/// C-elim:  Cᵢ k. k ⟨M⟩ᵢ₋₁  →  ⟨M⟩ᵢ₋₁, where k is not free in M
struct ControlElim : Axiom<ShiftOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(ShiftOp shift,
                                PatternRewriter &rewriter) const override {
    Block *body = getShiftBody(shift);
    Value h = shift.getResumption();
    LambdaOp k =
        body && h.hasOneUse() ? getAbortiveWrapper(*h.use_begin()) : nullptr;
    ApplyOp jump = k && k->hasOneUse() ? getCall(*k->use_begin()) : nullptr;
    if (!jump || jump->getBlock() != body || !isInTailPosition(jump) ||
        !passesExactly(jump, shift.getNumResults()) ||
        !passesExactly(jump, k.getParameters().size()) ||
        !getElimObstacle(shift, facts).empty() ||
        !llvm::all_of(*body, [&](Operation &op) {
          return &op == jump || facts.capturesOnly(&op, getIndifferent(shift));
        }))
      return failure();
    body->back().setOperands(jump.getArgs());
    rewriter.eraseOp(jump);
    rewriter.eraseOp(k);
    replaceByBody(rewriter, shift, shift.getBody());
    return success();
  }
};

/// S0-$:  shift0 k. k $ M  →  M, where k is not free in M
///
/// The dialect writes k $ M as ⟨let x = M in shift0 _. k x⟩₀.
struct ThawFreeze : Axiom<ShiftOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(ShiftOp shift,
                                PatternRewriter &rewriter) const override {
    Value k = shift.getResumption();
    ApplyOp call = k.hasOneUse() ? getCall(*k.use_begin()) : nullptr;
    if (!call || !isShift0(shift) ||
        !passesExactly(call, shift.getNumResults()))
      return failure();
    auto leave = dyn_cast<ShiftOp>(call->getParentOp());
    auto reset = dyn_cast_or_null<ResetOp>(getOnlyComputation(shift.getBody()));
    if (!isShift0(leave) || !leave.getResumption().use_empty() ||
        getOnlyComputation(leave.getBody()) != call ||
        leave->getParentOp() != reset || !isInTailPosition(leave) ||
        !getTermBlock(reset.getBody()) || !reset.getZero() || reset.getTag() ||
        !getElimObstacle(shift, facts).empty() ||
        !facts.getBodyReach(reset).capturesOnly(Reach::Shift0 | Reach::Shift))
      return failure();
    hoistOpsBefore(reset, shift);
    hoistOpsBefore(leave, shift);
    hoistOpsBefore(call, shift);
    rewriter.replaceOp(shift, llvm::to_vector(call.getArgs()));
    return success();
  }

  static bool isShift0(ShiftOp shift) {
    return shift && !shift.getTag() && shift.getKind() == ShiftKind::Shift0;
  }
};

/// C-top:  shiftᵢ k. let x = N in shiftᵢ _. M  →  shiftᵢ k. let x = N in M
struct ControlTop : Axiom<ShiftOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(ShiftOp outer,
                                PatternRewriter &rewriter) const override {
    Block *body = getShiftBody(outer);
    auto inner =
        dyn_cast_or_null<ShiftOp>(body ? getLastComputation(*body) : nullptr);
    Block *innerBody = getShiftBody(inner);
    if (!innerBody || inner.getLevel() != outer.getLevel() ||
        !inner.getResumption().use_empty() || !isInTailPosition(inner) ||
        innerBody->back().getOperandTypes() != inner.getResultTypes() ||
        !llvm::all_of(*body, [&](Operation &op) {
          return facts.capturesOnly(&op, getIndifferent(outer));
        }))
      return failure();
    state.subject = inner.getLoc();
    replaceByBody(rewriter, inner, inner.getBody());
    return success();
  }
};

/// S V  →  shift k. V k, where V is a λ or a reset is in sight
struct ShifterApply : Axiom<ApplyOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(ApplyOp call,
                                PatternRewriter &rewriter) const override {
    if (!call.getCallee().getDefiningOp<ShifterOp>() || !passesExactly(call, 1))
      return failure();
    Value receiver = call.getArgs().front();
    if (!(receiver.getDefiningOp<LambdaOp>() || state.here.isUnderReset) ||
        !state.splits.spend())
      return failure();
    Location loc = call.getLoc();
    auto shift = ShiftOp::create(rewriter, loc, call.getResultTypes());
    Block *body = rewriter.createBlock(
        &shift.getBody(), {}, getSignature(receiver.getType(), 1).getInputs(),
        loc);
    YieldOp::create(rewriter, loc, body->getArguments());
    yieldThrough(*body, receiver);
    rewriter.replaceOp(call, shift);
    return success();
  }
};
} // namespace

void axioms::addShiftAxioms(AxiomSet &axioms) {
  axioms.add<CaptureElim>("S-elim", ShiftKind::Shift);
  axioms.add<CaptureElim>("shift0-elim", ShiftKind::Shift0);
  axioms.add<CaptureElim>("control-elim", ShiftKind::Control);
  axioms.add<ControlElim>("Cn-elim");
  axioms.add<ThawFreeze>("thaw-freeze");
  axioms.add<ShiftReset>("S-reset", /*isC=*/false);
  axioms.add<ShiftReset>("Cn-reset", /*isC=*/true);
  axioms.add<ControlTop>("Cn-top");
  axioms.add<ShifterApply>("S-apply");
}
