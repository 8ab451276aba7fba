//===- Exits.cpp - How a body ends ----------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Frames/Exits.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

using namespace mlir;
using namespace segno;

/// Returns the op whose results `yield` gives at once, or null.
static Operation *getTail(Operation *yield) {
  Operation *last = yield->getPrevNode();
  return last && llvm::equal(last->getResults(), yield->getOperands())
             ? last
             : nullptr;
}

static bool passesOnExits(Operation *tail) {
  auto branch = dyn_cast_or_null<scf::IfOp>(tail);
  return (branch && branch.elseBlock()) || isa_and_nonnull<LetOp>(tail);
}

static SmallVector<Operation *> getYields(Region &body) {
  SmallVector<Operation *> yields;
  for (Block &block : body)
    if (isa<YieldOp, scf::YieldOp>(block.back()))
      yields.push_back(&block.back());
  return yields;
}

SmallVector<Exit> segno::findExits(Region &body) {
  SmallVector<Exit> exits;
  SmallVector<Operation *> pending = getYields(body);
  while (!pending.empty()) {
    Operation *yield = pending.pop_back_val(), *tail = getTail(yield);
    if (!passesOnExits(tail))
      exits.push_back({yield, dyn_cast_or_null<ApplyOp>(tail)});
    else
      for (Region &region : tail->getRegions())
        pending.append(getYields(region));
  }
  return exits;
}

bool segno::onlyResumesLast(Region &body, Value k) {
  unsigned resumptions = 0;
  for (Exit exit : findExits(body)) {
    if (!exit.tailCall)
      continue;
    // In place, a loop of other tail calls would grow the native stack.
    if (!exit.resumes(k) || exit.tailCall.getSpread() ||
        exit.tailCall.getArgs().size() !=
            getSignature(k.getType(), 1).getNumInputs())
      return false;
    ++resumptions;
  }
  return k.getNumUses() == resumptions;
}

void segno::retypeExits(
    Region &body, TypeRange types,
    function_ref<SmallVector<Value>(Exit, ValueRange)> rewrite) {
  for (Operation *yield : getYields(body)) {
    Operation *tail = getTail(yield);
    SmallVector<Value> given(yield->getOperands());
    yield->setOperands({});
    if (!passesOnExits(tail)) {
      yield->setOperands(
          rewrite({yield, dyn_cast_or_null<ApplyOp>(tail)}, given));
      continue;
    }
    OperationState state(tail->getLoc(), tail->getName(), tail->getOperands(),
                         types, tail->getAttrDictionary().getValue());
    for (Region &region : tail->getRegions()) {
      retypeExits(region, types, rewrite);
      state.addRegion()->takeBody(region);
    }
    yield->setOperands(OpBuilder(tail).create(state)->getResults());
    tail->erase();
  }
}
