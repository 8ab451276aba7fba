//===- Values.cpp - The axioms for lets, constants and dead code ----------===//
//
// Plain SSA cannot tell the two sides of the let axioms apart, so each of them
// opens a `segno.let`, which is how a term keeps its shape.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Axioms/Patterns.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

/// MLIR takes a loop without effects to be dead, though it may never end.
bool axioms::isDead(Operation *op) {
  auto isEmpty = [](Region &region) {
    return region.empty() ||
           (getTermBlock(region) && llvm::hasSingleElement(region.front()));
  };
  if (!op->use_empty())
    return false;
  if (isa<LambdaOp, LetRecOp>(op))
    return true;
  if (isa<scf::IfOp>(op))
    return llvm::all_of(op->getRegions(), isEmpty);
  return op->getNumRegions() == 0 && wouldOpBeTriviallyDead(op);
}

namespace {
struct LetAxiom : Axiom<LetOp> {
  using Axiom::Axiom;
  virtual bool matches(LetOp let, Block &body) const = 0;

  LogicalResult matchAndRewrite(LetOp let,
                                PatternRewriter &rewriter) const final {
    Block *body = getTermBlock(let.getBody());
    if (!body || !matches(let, *body))
      return failure();
    // What makes the let's value takes its name.
    if (auto named = dyn_cast<NameLoc>(let.getLoc()))
      for (Value value : body->back().getOperands())
        if (value.getParentBlock() == body && !isa<NameLoc>(value.getLoc()))
          value.setLoc(NameLoc::get(named.getName(), value.getLoc()));
    replaceByBody(rewriter, let, let.getBody());
    return success();
  }
};

/// β.let:  let x = V in M  →  M[x := V]
struct BetaLet : LetAxiom {
  using LetAxiom::LetAxiom;
  bool matches(LetOp, Block &body) const override {
    return !getLastComputation(body);
  }
};

/// η.let:  let x = M in x  →  M
struct EtaLet : LetAxiom {
  using LetAxiom::LetAxiom;
  bool matches(LetOp let, Block &) const override {
    return isInTailPosition(let);
  }
};

/// assoc:  let x = (let y = L in M) in N  →  let y = L in let x = M in N
struct Assoc : LetAxiom {
  using LetAxiom::LetAxiom;
  bool matches(LetOp let, Block &body) const override {
    return !let.getOperand() && getLastComputation(body) &&
           !isInTailPosition(let);
  }
};

/// Returns true for a term `let x = N in M` or `(λx. M) N`.
bool isBinding(Block &term) {
  return llvm::any_of(term.without_terminator(), [](Operation &op) {
    if (auto let = dyn_cast<LetOp>(op))
      return !let.getOperand();
    auto call = dyn_cast<ApplyOp>(op);
    return (call && call.getCallee().getDefiningOp<LambdaOp>()) ||
           (!standsForItself(&op) && !isInTailPosition(&op));
  });
}

/// βlift:  E[(λx. M) N]  →  (λx. E[M]) N
///
/// E holds no reset, since it is the rest of one block.
struct BetaLift : LetAxiom {
  using LetAxiom::LetAxiom;
  bool matches(LetOp let, Block &body) const override {
    return let.getOperand() && isBinding(body);
  }
};

/// βflat:  E[z M]  →  (λu. E[u]) (z M)
struct BetaFlat : LetAxiom {
  using LetAxiom::LetAxiom;
  bool matches(LetOp let, Block &body) const override {
    return let.getOperand() && !isBinding(body);
  }
};

/// δ:  O(c₁, …, cₙ)  →  c
///
/// Whatever the op's own folder knows, which is never that an op fails.
struct Delta : GeneralAxiom {
  using GeneralAxiom::GeneralAxiom;
  LogicalResult matchAndRewrite(Operation *op,
                                PatternRewriter &rewriter) const override {
    if (op->getNumRegions() != 0 || op->getNumOperands() == 0 ||
        op->getNumResults() == 0 || isa<ApplyOp>(op))
      return failure();
    // In a term, `if` is stuck on anything but a boolean.
    BoolAttr truth;
    if (state.facts.isTerm && op->getResult(0).getType().isInteger(1) &&
        !matchPattern(op->getOperand(0), m_Constant(&truth)))
      return failure();
    SmallVector<Value, 1> results;
    if (failed(rewriter.tryFold(op, results)) || results.empty())
      return failure();
    rewriter.replaceOp(op, results);
    return success();
  }
};

/// If.t:  if true M N   →  M
/// If.f:  if false M N  →  N
struct IfConstant : Axiom<scf::IfOp> {
  IfConstant(MLIRContext *context, State &state, StringRef name, bool truth)
      : Axiom(context, state, name), truth(truth) {}

  LogicalResult matchAndRewrite(scf::IfOp branch,
                                PatternRewriter &rewriter) const override {
    BoolAttr known;
    if (!matchPattern(branch.getCondition(), m_Constant(&known)) ||
        known.getValue() != truth)
      return failure();
    completeArms(branch);
    replaceByBody(rewriter, branch,
                  truth ? branch.getThenRegion() : branch.getElseRegion());
    return success();
  }

  bool truth;
};

/// let x = P in M  →  M, where x is not free in M and P does nothing
struct DeadCode : GeneralAxiom {
  using GeneralAxiom::GeneralAxiom;
  LogicalResult matchAndRewrite(Operation *op,
                                PatternRewriter &rewriter) const override {
    // A term's primitives may be stuck, whatever their effects.
    if (!isDead(op) || (state.facts.isTerm && !standsForItself(op)))
      return failure();
    rewriter.eraseOp(op);
    return success();
  }
};
} // namespace

void axioms::addValueAxioms(AxiomSet &axioms) {
  axioms.add<DeadCode>("dead-code");
  axioms.add<Delta>("delta");
  axioms.add<IfConstant>("if-true", true);
  axioms.add<IfConstant>("if-false", false);
  axioms.add<BetaLet>("beta-let");
  axioms.add<EtaLet>("eta-let");
  axioms.add<Assoc>("assoc");
  axioms.add<BetaLift>("beta-lift");
  axioms.add<BetaFlat>("beta-flat");
}
