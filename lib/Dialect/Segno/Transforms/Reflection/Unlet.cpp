//===- Unlet.cpp - Deleting inessential lets ------------------------------===//
//
// The map ◁ of Figure 10 of Biernacki, Pyzik and Sieczkowski:
//
//   (let x = M in N)◁  =  N◁[x := M◁]   if N◁ ≡ K[x] and x is not free in K
//
// The figure tests N, but only N◁ makes Theorem 24 hold. So a block is read
// from its end, keeping its focus: the uses that are the hole of a pure context
// K of what has been read. An operand is a let that is always deleted, so it
// needs no case of its own.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Reflection/TermShape.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOUNLET
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// The uses that are reached before anything is computed, from the left.
using Focus = SmallVector<OpOperand *>;

static Focus unlet(Block &block);

/// Returns the yield of a let that has one block, or null.
static YieldOp getOnlyYield(Operation *op) {
  auto let = dyn_cast<LetOp>(op);
  if (!let || !let.getBody().hasOneBlock())
    return nullptr;
  return dyn_cast<YieldOp>(let.getBody().front().back());
}

/// Deletes the lets inside `op`, and returns the focus of `op` alone.
static Focus unlet(Operation *op) {
  if (YieldOp yield = getOnlyYield(op))
    return unlet(*yield->getBlock());
  for (Region &region : op->getRegions())
    for (Block &block : region)
      unlet(block);
  return llvm::to_vector(llvm::make_pointer_range(op->getOpOperands()));
}

/// Replaces a let by the ops of its body.
static void dissolve(Operation *let, YieldOp yield) {
  Block *body = yield->getBlock();
  let->getBlock()->getOperations().splice(let->getIterator(),
                                          body->getOperations(), body->begin(),
                                          yield->getIterator());
  let->replaceAllUsesWith(yield.getValues());
  let->erase();
}

/// Makes the nonvalue `op` a part of the op that uses its result.
static void sink(Operation *op, Operation *user) {
  // The user's term is the first thing that its block computes.
  if (user->getBlock() != op->getBlock())
    op->moveBefore(&user->getBlock()->front());
  if (isa<YieldOp, scf::YieldOp>(user)) {
    if (YieldOp yield = getOnlyYield(op))
      dissolve(op, yield);
    return;
  }
  if (auto let = dyn_cast<LetOp>(op))
    return let.setOperand(true);

  OpBuilder builder(op);
  auto let = LetOp::create(builder, op->getLoc(), op->getResultTypes(),
                           /*operand=*/true);
  op->replaceAllUsesWith(let);
  builder.createBlock(&let.getBody());
  op->moveBefore(YieldOp::create(builder, op->getLoc(), op->getResults()));
}

/// Deletes the let that `op` stands for if it can, and updates `focus`, which
/// is that of the ops after it.
static void unletComputation(Operation *op, Focus &focus) {
  Focus own = unlet(op);
  OpOperand *use =
      op->getNumResults() == 1 && op->hasOneUse() ? &*op->use_begin() : nullptr;
  auto hole = llvm::find(llvm::reverse(focus), use);
  // The test of a branch is a part of it already.
  if (hole == focus.rend() || isa<scf::IfOp>(use->getOwner())) {
    focus = std::move(own);
    return;
  }
  if (YieldOp yield = getOnlyYield(op); yield && !getPreviousComputation(yield))
    return dissolve(op, yield);
  focus.erase(std::prev(hole.base()), focus.end());
  focus.append(own);
  sink(op, use->getOwner());
}

static Focus unlet(Block &block) {
  // Elsewhere the order of ops means nothing, or the block is in CCS.
  bool isTerm = !block.empty() && isa<YieldOp, scf::YieldOp>(block.back()) &&
                !isa<LetRecOp>(block.getParentOp());
  Focus focus;
  auto ops = llvm::to_vector(llvm::make_pointer_range(block));
  for (Operation *op : llvm::reverse(ops)) {
    if (!isTerm || standsForItself(op))
      unlet(op);
    else
      unletComputation(op, focus);
  }
  return focus;
}

namespace {
struct UnletPass : segno::impl::SegnoUnletBase<UnletPass> {
  void runOnOperation() override { unlet(getOperation()); }
};
} // namespace
