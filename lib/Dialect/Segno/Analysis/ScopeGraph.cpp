//===- ScopeGraph.cpp - Who calls whom, with no delimiter between ---------===//

#include "Dialect/Segno/Analysis/ScopeGraph.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace segno;

using Node = ScopeGraph::Node;

/// Returns the region of its scope that `op` stands in, or null.
static Region *getScopeRegion(Operation *op) {
  Region *region = op->getParentRegion();
  while (region && !isa<func::FuncOp, LambdaOp, ResetOp, ShiftOp, HandleOp,
                        FinallyOp, WindOp>(region->getParentOp()))
    region = region->getParentRegion();
  return region;
}

Operation *segno::getScope(Operation *op) {
  Region *region = getScopeRegion(op);
  return region ? region->getParentOp() : nullptr;
}

Node ScopeGraph::getCaller(Operation *op) {
  Region *region = getScopeRegion(op);
  if (!region)
    return nullptr;
  if (isa<HandleOp, FinallyOp, WindOp>(region->getParentOp()))
    return region;
  return region->getParentOp();
}

static bool isUsedAsValue(Value function) {
  return llvm::any_of(function.getUses(), [](OpOperand &use) {
    Operation *user = use.getOwner(), *parent = user->getParentOp();
    if (isa<YieldOp>(user) && isa<LetRecOp>(parent))
      return isUsedAsValue(parent->getResult(use.getOperandNumber()));
    return !isa<ApplyOp, ExportOp>(user) || use.getOperandNumber() != 0;
  });
}

/// Returns true for the `k` of a shift, callcc or clause.
static bool isBoundContinuation(BlockArgument argument,
                                const SymbolTable &symbols) {
  Block *block = argument.getOwner();
  auto handle = dyn_cast<HandleOp>(block->getParentOp());
  if (!handle || !block->isEntryBlock())
    return block->isEntryBlock() &&
           isa<ShiftOp, CallCCOp>(block->getParentOp());
  unsigned index = block->getParent()->getRegionNumber() - 1;
  return index < handle.getEffects().size() &&
         argument ==
             HandleOp::getResumption(
                 *block->getParent(),
                 symbols.lookup<EffectOp>(handle.getEffect(index).getAttr()));
}

static Node getNode(Value function, const SymbolTable &symbols) {
  if (auto lambda = getDefinition<LambdaOp>(function))
    return lambda.getOperation();
  auto argument = dyn_cast<BlockArgument>(function);
  if (argument && isBoundContinuation(argument, symbols))
    return function;
  return function.getType();
}

ScopeGraph::ScopeGraph(ModuleOp module, function_ref<bool(ApplyOp)> ignores)
    : symbols(module) {
  auto addFunction = [&](Value function) {
    if (isUsedAsValue(function))
      addEdge(function.getType(), getNode(function, symbols));
  };
  auto addContinuations = [&](Operation *op) {
    for (Region &region : op->getRegions())
      for (BlockArgument argument : region.getArguments())
        if (isBoundContinuation(argument, symbols))
          addFunction(argument);
  };
  module.walk([&](Operation *op) {
    if (isa<LambdaOp>(op))
      addFunction(op->getResult(0));
    else if (isa<ShiftOp, CallCCOp, HandleOp>(op))
      addContinuations(op);
    else if (auto address = dyn_cast<func::ConstantOp>(op))
      addEdge(address.getType(), symbols.lookup(address.getValue()));
    else if (isa<UnrealizedConversionCastOp>(op) && op->getNumOperands() == 1 &&
             op->getNumResults() == 1 && isManaged(op->getResult(0).getType()))
      addEdge(op->getResult(0).getType(), op->getOperand(0).getType());
    else if (auto apply = dyn_cast<ApplyOp>(op);
             apply && ignores && ignores(apply))
      return;
    if (Node callee = getCallee(op))
      addEdge(getCaller(op), callee);
  });
}

void ScopeGraph::addEdge(Node caller, Node callee) {
  if (!caller || !callee)
    return;
  callees[caller].push_back(callee);
  callers[callee].push_back(caller);
}

Node ScopeGraph::getCallee(Operation *op) const {
  if (auto apply = dyn_cast<ApplyOp>(op))
    return getNode(apply.getCallee(), symbols);
  if (auto discard = dyn_cast<DiscardOp>(op))
    return getNode(discard.getContinuation(), symbols);
  if (auto perform = dyn_cast<PerformOp>(op))
    return symbols.lookup(perform.getEffectAttr().getAttr());
  auto call = dyn_cast<CallOpInterface>(op);
  if (!call)
    return nullptr;
  CallInterfaceCallable callee = call.getCallableForCallee();
  if (auto pointer = dyn_cast<Value>(callee))
    return pointer.getType();
  return symbols.lookup(cast<SymbolRefAttr>(callee).getRootReference());
}

ArrayRef<Node> ScopeGraph::getCallees(Node node) const {
  auto found = callees.find(node);
  return found == callees.end() ? ArrayRef<Node>() : found->second;
}

ArrayRef<Node> ScopeGraph::getCallers(Node node) const {
  auto found = callers.find(node);
  return found == callers.end() ? ArrayRef<Node>() : found->second;
}

ScopeGraph::Nodes ScopeGraph::withCallers(ArrayRef<Node> nodes) const {
  Nodes reached;
  SmallVector<Node> pending(nodes);
  while (!pending.empty())
    if (Node node = pending.pop_back_val(); reached.insert(node).second)
      llvm::append_range(pending, getCallers(node));
  return reached;
}
