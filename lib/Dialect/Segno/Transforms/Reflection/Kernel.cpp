//===- Kernel.cpp - From λcS into its kernel ------------------------------===//
//
// The map ▷ of Figure 7 of Biernacki, Pyzik and Sieczkowski. It names every
// non-value operand and flattens every nested let:
//
//   (P W) : K               =  P : (let x = [] in K[x W†])
//   (let x = M in N) : K    =  M : (let x = [] in N : K)
//
// Both are one step here: the ops of a `segno.let` move out in front of it. The
// let stays only where plain SSA cannot say the term, in `let x = V in M` and
// `let x = P in x`. Outer lets go first, so that each op moves once.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Reflection/TermShape.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOKERNEL
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static bool isYieldedAtOnce(LetOp let) {
  auto yield = dyn_cast<YieldOp>(let->getBlock()->back());
  return yield && isPassedOn(let, yield.getValues());
}

/// Moves what it can out of `let`, and returns the first op moved, or null.
static Operation *hoist(LetOp let) {
  let.setOperand(false);
  Block &body = let.getBody().front();
  auto yield = dyn_cast<YieldOp>(body.back());
  if (!yield || !let.getBody().hasOneBlock())
    return nullptr;

  Operation *first = &body.front(), *tail = getTail(yield);
  bool dissolves = tail && !isYieldedAtOnce(let);
  Operation *kept = tail && !dissolves ? tail : yield;
  if (first == kept)
    return nullptr;
  let->getBlock()->getOperations().splice(let->getIterator(),
                                          body.getOperations(), body.begin(),
                                          kept->getIterator());
  if (dissolves) {
    if (auto named = dyn_cast<NameLoc>(let.getLoc()))
      tail->setLoc(NameLoc::get(named.getName(), tail->getLoc()));
    let.replaceAllUsesWith(tail);
    let.erase();
  }
  return first;
}

static void flatten(Operation *parent) {
  for (Region &region : parent->getRegions()) {
    for (Block &block : region) {
      for (Operation *op = block.empty() ? nullptr : &block.front(); op;) {
        auto let = dyn_cast<LetOp>(op);
        if (Operation *hoisted = let ? hoist(let) : nullptr) {
          op = hoisted;
          continue;
        }
        flatten(op);
        op = op->getNextNode();
      }
    }
  }
}

namespace {
struct KernelPass : segno::impl::SegnoKernelBase<KernelPass> {
  void runOnOperation() override { flatten(getOperation()); }
};
} // namespace
