//===- BaseCases.cpp - Saves the calls that only reach a base case --------===//
//
// In a recursion that branches, as over a tree, half of all calls return at
// once. Both rules here are for a function that calls itself twice or more, and
// not only in tail position. Each is tried once on a function.
//
//   unroll-recursion  A small function with two calls that are not tail calls
//                     is copied to both, unless it captures.
//   inline-base-case  Of any other, the recursive arm becomes a function of its
//                     own. The rest, a test and a base case, must be tiny, and
//                     is copied to every recursive call.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// Returns the arm that holds all of `calls`, if the rest of `lambda` is tiny.
static Region *findRecursiveArm(LambdaOp lambda, ArrayRef<CallOp> calls) {
  auto branch = dyn_cast<BranchOp>(getBody(lambda).back());
  if (!branch)
    return nullptr;
  unsigned size = 0;
  for (Operation &op : getBody(lambda).without_terminator()) {
    if (op.getNumRegions() != 0)
      return nullptr;
    size += measure(&op, limits::tiny);
  }
  for (Region &arm : branch->getRegions()) {
    if (!llvm::all_of(calls, [&](CallOp call) {
          return arm.isAncestor(call->getParentRegion());
        }))
      continue;
    for (Operation &op : branch->getRegion(1 - arm.getRegionNumber()).front())
      size += measure(&op, limits::tiny);
    return size <= limits::tiny ? &arm : nullptr;
  }
  return nullptr;
}

/// f = λx k. if V then M else N  →  f = λx k. if V then M else g x k
///                                  g = λx k. N
static void moveToFunction(Region &arm, LambdaOp lambda) {
  SmallVector<Value> passed = getLocalsToPass(arm, lambda);
  llvm::erase(passed, lambda.getContinuation());
  passed.push_back(lambda.getContinuation());
  OpBuilder builder(lambda);
  liftBlock(builder, arm.front(), passed, lambda);
}

bool Simplifier::inlineBaseCases() {
  SmallVector<LambdaOp> lambdas;
  module.walk([&](LambdaOp lambda) {
    if (isa<ModuleOp, LetRecOp>(lambda->getParentOp()))
      lambdas.push_back(lambda);
  });
  changed = false;
  for (LambdaOp lambda : lambdas) {
    SmallVector<CallOp> calls;
    for (OpOperand *use : getOwnUses(lambda))
      if (isJump(*use))
        calls.push_back(cast<CallOp>(use->getOwner()));
    size_t nested = llvm::count_if(calls, [&](CallOp call) {
      return call.getContinuation() != lambda.getContinuation();
    });
    if (calls.size() < 2 || nested == 0)
      continue;

    unsigned size = measure(lambda, limits::small);
    if (size > limits::small || nested != 2 || grabsContinuation(lambda)) {
      Region *arm = findRecursiveArm(lambda, calls);
      if (!arm || !spend(limits::tiny * calls.size()) ||
          !rules.fire(Rule::InlineBaseCase, lambda))
        continue;
      moveToFunction(*arm, lambda);
    } else {
      llvm::erase_if(calls, [&](CallOp call) {
        return call.getContinuation() == lambda.getContinuation();
      });
      if (!spend(2 * size) || !rules.fire(Rule::UnrollRecursion, lambda))
        continue;
    }
    Operation *original = OpBuilder::atBlockEnd(&graveyard).clone(*lambda);
    for (CallOp call : calls)
      inlineAt(call, original, /*copy=*/true);
    discard(original);
  }
  graveyard.clear();
  return changed;
}
