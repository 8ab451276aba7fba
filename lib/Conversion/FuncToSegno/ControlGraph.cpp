//===- ControlGraph.cpp - Which code runs under which delimiter -----------===//

#include "Conversion/FuncToSegno/ControlGraph.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace segno;

Operation *segno::getScope(Operation *op) {
  do
    op = op->getParentOp();
  while (op && !isa<func::FuncOp, LambdaOp, ResetOp, ShiftOp>(op));
  return op;
}

static bool isBeyondShiftAndReset(Operation *op) {
  if (auto reset = dyn_cast<ResetOp>(op))
    return !reset.isPlain();
  if (auto shift = dyn_cast<ShiftOp>(op))
    return !shift.isPlain();
  return isa<CallCCOp, AbortOp>(op);
}

static bool isAddressTaken(LambdaOp lambda) {
  return llvm::any_of(lambda->getUses(), [](OpOperand &use) {
    return !isa<ApplyOp, ExportOp>(use.getOwner()) ||
           use.getOperandNumber() != 0;
  });
}

ControlGraph::ControlGraph(ModuleOp module) : symbols(module) {
  module.walk([&](Operation *op) { plain &= !isBeyondShiftAndReset(op); });

  SmallVector<Node> captures;
  module.walk([&](Operation *op) {
    if (auto lambda = dyn_cast<LambdaOp>(op); lambda && isAddressTaken(lambda))
      addEdge(lambda.getType(), op);
    else if (auto address = dyn_cast<func::ConstantOp>(op))
      addEdge(address.getType(), symbols.lookup(address.getValue()));
    else if (isa<ShifterOp, FreeOp>(op))
      captures.push_back(op->getResult(0).getType());

    Operation *scope = getScope(op);
    if (!scope)
      return;
    addEdge(scope, getCallee(op));
    // The further operators pass delimiters, and so do their continuations.
    if (isa<ShiftOp, CallCCOp, AbortOp>(op) || (!plain && isa<ApplyOp>(op)))
      captures.push_back(scope);
    else if (!plain && isa<ResetOp>(op))
      addEdge(scope, op);
  });
  capturing = withCallers(captures);
}

void ControlGraph::addEdge(Node caller, Node callee) {
  if (!callee)
    return;
  callees[caller].push_back(callee);
  callers[callee].push_back(caller);
}

ControlGraph::Node ControlGraph::getCallee(Operation *op) const {
  if (auto call = dyn_cast<func::CallOp>(op))
    return symbols.lookup(call.getCalleeAttr().getAttr());
  if (!isa<ApplyOp, func::CallIndirectOp>(op))
    return nullptr;
  Value callee = op->getOperand(0);
  if (auto lambda = getDefinition<LambdaOp>(callee))
    return lambda.getOperation();
  // A shift's continuation brings its own delimiter.
  auto shift = dyn_cast<ShiftOp>(callee.getParentBlock()->getParentOp());
  if (shift && callee == shift.getResumption())
    return nullptr;
  return callee.getType();
}

ArrayRef<ControlGraph::Node> ControlGraph::getCallees(Node node) const {
  auto found = callees.find(node);
  return found == callees.end() ? ArrayRef<Node>() : found->second;
}

ControlGraph::Nodes ControlGraph::withCallers(ArrayRef<Node> nodes) const {
  Nodes reached;
  SmallVector<Node> pending(nodes);
  while (!pending.empty()) {
    Node node = pending.pop_back_val();
    auto found = callers.find(node);
    if (reached.insert(node).second && found != callers.end())
      llvm::append_range(pending, found->second);
  }
  return reached;
}
