//===- Values.cpp - What a value of CCS stands for ------------------------===//

#include "Dialect/Segno/Utils/Values.h"
#include "Dialect/Segno/Utils/Control.h"

using namespace mlir;
using namespace segno;

Value segno::getCanonical(Value value) {
  return value.getDefiningOp<LetRecOp>() ? getDefinition(value)->getResult(0)
                                         : value;
}

bool segno::isIdentity(Value continuation) {
  auto arg = dyn_cast<BlockArgument>(continuation);
  if (!arg)
    return isa<IdentityOp>(continuation.getDefiningOp());
  auto lambda = dyn_cast<LambdaOp>(arg.getOwner()->getParentOp());
  return lambda && lambda.getDirect() && arg == lambda.getContinuation();
}

bool segno::isStatic(Value value) {
  if (isIdentity(value))
    return true;
  if (auto closure = getDefinition<ClosureOp>(value))
    return closure.getCaptures().empty();
  Operation *op = value.getDefiningOp();
  return op && (op->hasTrait<OpTrait::ConstantLike>() ||
                isa<ModuleOp>(op->getParentOp()));
}

LambdaOp segno::getKnownCallee(CallOp call) {
  auto lambda = getDefinition<LambdaOp>(call.getCallee());
  return lambda && fits(call, lambda) ? lambda : nullptr;
}

namespace {
struct FreeValueFinder {
  void visit(Operation *op, ValueSet &outer) {
    for (Value operand : op->getOperands())
      if (!isStatic(operand))
        outer.insert(getCanonical(operand));
    if (op->getNumRegions() == 0)
      return;

    bool isBinder = binds(op);
    ValueSet used;
    for (Region &region : op->getRegions())
      for (Operation &child : region.getOps())
        visit(&child, isBinder ? used : outer);
    if (!isBinder)
      return;
    SmallVector<Value, 0> &own = found[op];
    for (Value value : used) {
      Operation *definer = value.getDefiningOp();
      if (!positions.contains(
              op, definer ? definer : value.getParentBlock()->getParentOp()))
        own.push_back(value);
    }
    outer.insert_range(own);
  }

  const Positions &positions;
  function_ref<bool(Operation *)> binds;
  FreeValues found;
};
} // namespace

FreeValues segno::findFreeValues(Operation *root, const Positions &positions,
                                 function_ref<bool(Operation *)> binds) {
  FreeValueFinder finder{positions, binds, FreeValues()};
  ValueSet outside;
  finder.visit(root, outside);
  return std::move(finder.found);
}
