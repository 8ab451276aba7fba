//===- Liveness.cpp - What closed code needs at each op -------------------===//

#include "Conversion/SegnoToLLVM/Liveness.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;

static bool isOnlyAccessed(RefOp cell) {
  return llvm::all_of(cell->getUses(), [](OpOperand &use) {
    return isa<GetOp, SetOp>(use.getOwner()) && use.getOperandNumber() == 0;
  });
}

Liveness::Liveness(ModuleOp module) : positions(module) {
  FreeValues free = findFreeValues(module, positions, llvm::IsaPred<ContOp>);
  // Any label of a letrec may reach any other, so they share their needs.
  auto share = [&](auto &&group) {
    ValueSet shared;
    for (Operation &label : group)
      needs.try_emplace(&label);
    for (Operation &label : group)
      for (Value value : free[&label])
        expand(value, shared);
    for (Operation &label : group)
      needs[&label].assign(shared.begin(), shared.end());
  };
  module.walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (auto cell = dyn_cast<RefOp>(op)) {
      if (!isStatic(cell) && isOnlyAccessed(cell))
        variables.insert(cell);
    } else if (isa<ContOp>(op) && !needs.contains(op)) {
      if (isa<LetRecOp>(op->getParentOp()))
        share(op->getBlock()->without_terminator());
      else
        share(
            llvm::make_range(op->getIterator(), std::next(op->getIterator())));
    }
  });
}

bool Liveness::isSelfJump(Operation *op) const {
  auto enter = dyn_cast<EnterOp>(op);
  if (!enter || isa<DelimitOp>(op->getParentOp()))
    return false;
  CodeOp code = enter.getTarget();
  return positions.contains(code, op) &&
         llvm::equal(enter.getEnvironment(), code.getEnvironment()) &&
         (!code.getDirect() || isIdentity(enter.getContinuation()));
}

void Liveness::expand(Value value, ValueSet &into) const {
  if (isStatic(value))
    return;
  if (ContOp label = getLabel(value))
    into.insert_range(getNeeds(label));
  else
    into.insert(getCanonical(value));
}

void Liveness::addUses(Operation *op, ValueSet &into) {
  if (auto group = dyn_cast<LetRecOp>(op)) {
    for (Operation &member : group.getBody()->without_terminator())
      addUses(&member, into);
    for (Operation &member : group.getBody()->without_terminator())
      into.remove(member.getResult(0));
    return;
  }
  for (Value operand : op->getOperands())
    expand(operand, into);
  if (isa<BranchOp, DelimitOp>(op)) {
    for (Region &region : op->getRegions())
      into.insert_range(getLive(&region.front().front()));
  } else if (!isa<ContOp>(op)) {
    visitUsedValuesDefinedAbove(
        op->getRegions(), [&](OpOperand *use) { expand(use->get(), into); });
  }
}

ArrayRef<Value> Liveness::getLive(Operation *op) {
  if (!live.contains(op)) {
    ValueSet needed;
    for (Operation &each : llvm::reverse(*op->getBlock())) {
      for (Value result : each.getResults())
        needed.remove(result);
      addUses(&each, needed);
      live[&each].assign(needed.begin(), needed.end());
    }
  }
  return live[op];
}
