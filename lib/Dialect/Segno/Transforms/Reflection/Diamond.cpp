//===- Diamond.cpp - From λ*S straight back to λS -------------------------===//
//
// The map ⋄ of Figure 12 of Biernacki, Pyzik and Sieczkowski. It follows a
// chain of continuations with a stack σ of the terms that wait to be operands:
//
//   (x y K) ♯ σ·V·W     =  K ♭ (σ, V W)
//   (λx. N) ♭ (σ, M)    =  N ♯ σ·M
//   k ♭ (ε, M)          =  M
//
// A waiting term is a `segno.let operand`, which moves into the term that pops
// it. Rejects CCS outside λ*S: branches, join points, and any continuation
// whose argument is not used exactly once, as an operand, in stack order.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Reflection/TermShape.h"
#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNODIAMOND
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static LogicalResult reject(Location loc, const Twine &reason) {
  return emitError(loc, "not in λ*S: " + reason);
}

namespace {
/// Translates the body of one function or delimiter, in place.
class Trunk {
public:
  explicit Trunk(Block &block)
      : block(block), builder(block.getParentOp()->getContext()) {}

  LogicalResult translate() {
    for (Operation *op = &block.front(); !isa<YieldOp>(op);) {
      if (standsForItself(op)) {
        op = op->getNextNode();
        continue;
      }
      op = translateComputation(op);
      if (!op)
        return failure();
    }
    if (!waiting.empty())
      return reject(waiting.back().getLoc(),
                    "this result is not used as an operand in its turn");
    for (Operation &op : llvm::make_early_inc_range(block))
      if (isa<IdentityOp, ContOp>(op) && op.use_empty())
        op.erase();
    return success();
  }

private:
  /// ♯. Returns the op to go on with, or null after an error.
  Operation *translateComputation(Operation *op) {
    builder.setInsertionPoint(op);
    if (auto call = dyn_cast<CallOp>(op))
      return pass(ApplyOp::create(builder, op->getLoc(), call.getCallee(),
                                  call.getArgs(), call.getSpread()),
                  call.getContinuation());
    if (auto delimit = dyn_cast<DelimitOp>(op)) {
      auto reset =
          ResetOp::create(builder, op->getLoc(),
                          delimit.getContinuation().getType().getInputs());
      reset.getBody().takeBody(delimit.getRegion());
      if (failed(Trunk(reset.getBody().front()).translate()))
        return nullptr;
      return pass(reset, delimit.getContinuation());
    }
    if (auto jump = dyn_cast<ThrowOp>(op);
        jump && !jump.getContinuation().getDefiningOp<ContOp>())
      return finish(jump.getArgs());
    if (op == &block.back() || op->getNumRegions() != 0)
      return fail(op->getLoc(), "'" + op->getName().getStringRef() +
                                    "' cannot stand in a chain of operands");
    if (auto jump = dyn_cast<ThrowOp>(block.back());
        jump && getTail(jump) == op)
      return pass(op, jump.getContinuation());
    return push(op, op->getResults());
  }

  /// ♭. Passes `step` to `k`, in place of the terminator.
  Operation *pass(Operation *step, Value k) {
    auto cont = k.getDefiningOp<ContOp>();
    if (!cont) {
      pop(step);
      return finish(step->getResults());
    }
    if (!cont->hasOneUse())
      return fail(cont.getLoc(), "this continuation is used more than once");
    block.back().erase();
    block.getOperations().splice(block.end(), cont.getBody()->getOperations());
    Operation *next = push(step, cont.getBody()->getArguments());
    if (next)
      cont.erase();
    return next;
  }

  Operation *finish(ValueRange values) {
    Operation *terminator = &block.back();
    builder.setInsertionPoint(terminator);
    Operation *yield = YieldOp::create(builder, terminator->getLoc(), values);
    terminator->erase();
    return yield;
  }

  /// Takes the operands of `step` off the stack, the last one first.
  SmallVector<LetOp> pop(Operation *step) {
    SmallVector<LetOp> popped;
    for (Value operand : llvm::reverse(step->getOperands()))
      if (!waiting.empty() && operand.getDefiningOp() == waiting.back())
        popped.push_back(waiting.pop_back_val());
    return popped;
  }

  /// Makes `step` wait on the stack for the one use of `names`.
  Operation *push(Operation *step, ValueRange names) {
    if (names.size() != 1 || !names.front().hasOneUse())
      return fail(step->getLoc(), "this result is not used exactly once");
    builder.setInsertionPoint(step);
    auto let = LetOp::create(builder, step->getLoc(), step->getResultTypes(),
                             /*operand=*/true);
    names.front().replaceAllUsesWith(let.getResult(0));
    Block *body = builder.createBlock(&let.getBody());
    step->moveBefore(
        YieldOp::create(builder, step->getLoc(), step->getResults()));
    for (LetOp operand : pop(step))
      operand->moveBefore(&body->front());
    waiting.push_back(let);
    return let->getNextNode();
  }

  static Operation *fail(Location loc, const Twine &reason) {
    (void)reject(loc, reason);
    return nullptr;
  }

  Block &block;
  OpBuilder builder;
  SmallVector<LetOp> waiting;
};

struct DiamondPass : segno::impl::SegnoDiamondBase<DiamondPass> {
  void runOnOperation() override {
    if (getOperation()->hasAttr(SegnoDialect::contractedAttrName)) {
      (void)reject(getOperation().getLoc(), "its shifts are contracted");
      return signalPassFailure();
    }
    WalkResult result = getOperation().walk([](LambdaOp lambda) {
      if (!lambda.getContinuation())
        return WalkResult::advance();
      Block &body = lambda.getBody().front();
      if (failed(Trunk(body).translate()))
        return WalkResult::interrupt();
      body.eraseArgument(body.getNumArguments() - 1);
      lambda.setDirect(false);
      return WalkResult::advance();
    });
    if (result.wasInterrupted())
      signalPassFailure();
  }
};
} // namespace
