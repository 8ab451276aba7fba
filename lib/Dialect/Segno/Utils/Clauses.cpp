//===- Clauses.cpp - What a handler's clause does with its k --------------===//

#include "Dialect/Segno/Utils/Clauses.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

using namespace mlir;
using namespace segno;

bool segno::staysInItsRegion(Value k) {
  return llvm::all_of(k.getUses(), [&](OpOperand &use) {
    Operation *op = use.getOwner();
    if (!isa<ApplyOp, DiscardOp>(op) || use.getOperandNumber() != 0)
      return false;
    while (op->getParentRegion() != k.getParentRegion())
      if (op = op->getParentOp(); isa<LambdaOp>(op) || isDirectControl(op))
        return false;
    return true;
  });
}

SmallVector<HandlerClause, 2>
HandlerClause::getAll(HandleOp handle, const SymbolTable &symbols) {
  SmallVector<HandlerClause, 2> clauses;
  for (unsigned index : llvm::seq(handle.getEffects().size())) {
    auto effect = symbols.lookup<EffectOp>(handle.getEffect(index).getAttr());
    Region &body = handle.getClauses()[index];
    clauses.push_back({handle, index, HandleOp::getResumption(body, effect)});
  }
  return clauses;
}

std::optional<HandlerClause> HandlerClause::find(HandleOp handle,
                                                 PerformOp perform) {
  for (unsigned index : llvm::seq(handle.getEffects().size())) {
    if (handle.getEffect(index) != perform.getEffectAttr())
      continue;
    auto rest = handle.getClauses()[index].getArguments().drop_front(
        perform.getArgs().size());
    return HandlerClause{handle, index, rest.empty() ? nullptr : rest.front()};
  }
  return std::nullopt;
}

/// Returns true if each path through `block` ends in a tail call of `k`, and
/// adds their number to `count`.
static bool endsInResumption(Block &block, Value k, unsigned &count) {
  Operation *last = block.back().getPrevNode();
  if (!last || !llvm::equal(last->getResults(), block.back().getOperands()))
    return false;
  if (auto branch = dyn_cast<scf::IfOp>(last))
    return branch.elseBlock() &&
           endsInResumption(*branch.thenBlock(), k, count) &&
           endsInResumption(*branch.elseBlock(), k, count);
  auto call = dyn_cast<ApplyOp>(last);
  ++count;
  return call && call.getCallee() == k;
}

bool HandlerClause::resumesLast() {
  unsigned count = 0;
  return k && !handle.getShallow() &&
         llvm::all_of(getBody(),
                      [&](Block &block) {
                        return !isa<YieldOp>(block.back()) ||
                               endsInResumption(block, k, count);
                      }) &&
         k.hasNUses(count);
}
