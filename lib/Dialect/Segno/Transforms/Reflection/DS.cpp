//===- DS.cpp - From continuation-composing style back to λcS -------------===//
//
// Figure 4 of Biernacki, Pyzik and Sieczkowski, in place:
//
//   (K V)♯     =  K♭[V♮]           k♭          =  [ ]
//   (V W K)♯   =  K♭[V♮ W♮]        (λx. x)♭    =  [ ]
//   (K M•)♯    =  K♭[⟨M♯⟩]         (λx. N)♭    =  let x = [ ] in N♯
//
// A continuation with several uses, or in a letrec, becomes a block, and so
// does each arm of a branch. Contracted CCS is outside the grammar, so
// Uncontract.cpp brings it back first.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Reflection/DS.h"
#include "Dialect/Segno/Transforms/Reflection/TermShape.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNODS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Returns true for `λx. k x` and `λx. (λy. y) x`.
static bool onlyReturns(ContOp cont) {
  auto jump = dyn_cast<ThrowOp>(cont.getBody()->back());
  return jump && !getPreviousComputation(jump) &&
         !getDefinition<ContOp>(jump.getContinuation()) &&
         llvm::equal(jump.getArgs(), cont.getBody()->getArguments());
}

/// Writes `S (λk. M)` as `shift k. M`, which is how front ends write it.
static void restoreShift(ApplyOp apply) {
  auto shifter = apply.getCallee().getDefiningOp<ShifterOp>();
  if (!shifter || apply.getSpread() || apply.getArgs().size() != 1)
    return;
  auto body = apply.getArgs().front().getDefiningOp<LambdaOp>();
  if (!body || !body->hasOneUse() || body->getBlock() != apply->getBlock() ||
      body.getRest() || body.getParameters().size() != 1)
    return;
  OpBuilder builder(apply);
  auto shift = ShiftOp::create(builder, apply.getLoc(), apply.getResultTypes());
  shift.getBody().takeBody(body.getBody());
  apply->replaceAllUsesWith(shift);
  apply.erase();
  body.erase();
  if (shifter->use_empty())
    shifter.erase();
}

namespace {
class Translation {
public:
  explicit Translation(Operation *root) : builder(root->getContext()) {
    root->walk([&](ThrowOp jump) { tails[jump] = getTail(jump); });
  }

  /// (λx k. M)♮ = λx. M♯
  void translate(LambdaOp lambda) {
    pending.push_back(&lambda.getBody().front());
    while (!pending.empty())
      translateTerminator(&pending.pop_back_val()->back());
  }

private:
  void translateTerminator(Operation *op) {
    Location loc = op->getLoc();
    builder.setInsertionPoint(op);
    if (auto jump = dyn_cast<ThrowOp>(op)) {
      plug(op, jump.getContinuation(), tails.lookup(jump), jump.getArgs());
    } else if (auto call = dyn_cast<CallOp>(op)) {
      auto apply = ApplyOp::create(builder, loc, call.getCallee(),
                                   call.getArgs(), call.getSpread());
      plug(op, call.getContinuation(), apply, apply.getResults());
    } else if (auto delimit = dyn_cast<DelimitOp>(op)) {
      auto k = delimit.getContinuation();
      auto reset = ResetOp::create(builder, loc, k.getType().getInputs());
      reset.getBody().takeBody(delimit.getRegion());
      pending.push_back(&reset.getBody().front());
      plug(op, k, reset, reset.getResults());
    } else if (auto branch = dyn_cast<BranchOp>(op)) {
      Block *otherwise = adopt(branch.getElseRegion(), op->getBlock());
      Block *then = adopt(branch.getThenRegion(), op->getBlock());
      cf::CondBranchOp::create(builder, loc, branch.getCondition(), then,
                               otherwise);
    } else {
      ub::UnreachableOp::create(builder, loc);
    }
    op->erase();
  }

  /// Moves the block of `region` to just after `user`.
  Block *adopt(Region &region, Block *user) {
    Block *block = &region.front();
    user->getParent()->getBlocks().splice(std::next(user->getIterator()),
                                          region.getBlocks());
    pending.push_back(block);
    return block;
  }

  /// Puts `K♭[M]` in place of `terminator`, where `values` are what M gives and
  /// `nonvalue` is its op, unless M is a value.
  void plug(Operation *terminator, Value k, Operation *nonvalue,
            ValueRange values) {
    Location loc = terminator->getLoc();
    Block *block = terminator->getBlock();
    auto cont = getDefinition<ContOp>(k);
    if (!cont)
      return (void)YieldOp::create(builder, loc, values);
    if (!cont->hasOneUse() || isa<LetRecOp>(cont->getParentOp()) ||
        labels.contains(cont)) {
      Block *&label = labels[cont];
      if (!label)
        label = adopt(cont.getRegion(), block);
      return (void)cf::BranchOp::create(builder, loc, label, values);
    }

    SmallVector<Value> bound(values);
    if (!values.empty() && (!nonvalue || onlyReturns(cont)))
      bound = bind(terminator, nonvalue, values).getResults();
    Block *body = cont.getBody();
    if (bound.size() == 1)
      bound.front().setLoc(body->getArgument(0).getLoc());
    for (auto [argument, value] : llvm::zip_equal(body->getArguments(), bound))
      argument.replaceAllUsesWith(value);
    block->getOperations().splice(block->end(), body->getOperations());
    pending.push_back(block);
  }

  /// Plain SSA has no way to say `let x = V in N` or `let x = P in x`.
  LetOp bind(Operation *terminator, Operation *nonvalue, ValueRange values) {
    Location loc = terminator->getLoc();
    auto let = LetOp::create(builder, loc, values.getTypes(), false);
    builder.createBlock(&let.getBody());
    auto yield = YieldOp::create(builder, loc, values);
    if (nonvalue)
      nonvalue->moveBefore(yield);
    return let;
  }

  OpBuilder builder;
  /// Blocks that still end in a term of CCS.
  SmallVector<Block *> pending;
  DenseMap<Operation *, Block *> labels;
  /// The primitive of each `K (V + W)`. Once the body of `λy. K y` has joined
  /// the block that computes y, it would look like one too.
  DenseMap<Operation *, Operation *> tails;
};
} // namespace

void segno::translateToDirectStyle(Operation *root) {
  SmallVector<LambdaOp> lambdas;
  SmallVector<Operation *> continuations;
  root->walk([&](Operation *op) {
    if (auto lambda = dyn_cast<LambdaOp>(op);
        lambda && lambda.getContinuation())
      lambdas.push_back(lambda);
    if (llvm::any_of(op->getResultTypes(), llvm::IsaPred<ContType>))
      continuations.push_back(op);
  });

  Translation translation(root);
  for (LambdaOp lambda : lambdas)
    translation.translate(lambda);
  for (LambdaOp lambda : lambdas) {
    // Only continuations that nothing reaches still use it.
    lambda.getContinuation().dropAllUses();
    lambda.getBody().eraseArgument(lambda.getParameters().size());
    lambda.setDirect(false);
  }
  for (Operation *op : continuations) {
    op->dropAllUses();
    op->erase();
  }
  // What it erases comes before the application, and so has been visited.
  root->walk(restoreShift);
}

/// In direct style the promise does not hold, since (β.S) may make a lambda of
/// a captured continuation.
static void dropResumptionPromises(ModuleOp module) {
  module.walk([](FramesOp step) {
    if (step.getStep() != FrameStep::Segment ||
        step.getOperandTypes() != step.getResultTypes())
      return;
    step->replaceAllUsesWith(step.getArgs());
    step.erase();
  });
}

namespace {
struct DSPass : segno::impl::SegnoDSBase<DSPass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    registry.insert<cf::ControlFlowDialect, ub::UBDialect>();
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (isClosed(module)) {
      module.emitError("closed CCS has no direct style; run --segno-ds before "
                       "--segno-convert-closures");
      return signalPassFailure();
    }
    dropResumptionPromises(module);
    if (failed(uncontract(module)))
      return signalPassFailure();
    translateToDirectStyle(module);
  }
};
} // namespace
