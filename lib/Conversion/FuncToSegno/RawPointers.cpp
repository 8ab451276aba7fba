//===- RawPointers.cpp - Functions that must not become addresses ---------===//
//
// A call through an `!llvm.ptr` passes no continuation, and the collector does
// not see one. So casting a function that may capture to one is an error. The
// address is followed forwards from each `func.constant`. Where its way is not
// known, as through a cell or an indirect call, types decide where it may go.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace segno;

/// Comparing addresses does no harm.
static bool makesRawPointer(Operation *op) {
  return isa<UnrealizedConversionCastOp>(op) &&
         llvm::any_of(op->getResultTypes(),
                      llvm::IsaPred<LLVM::LLVMPointerType>) &&
         !llvm::all_of(op->getUsers(), llvm::IsaPred<LLVM::ICmpOp>);
}

/// Returns true if `function` can run a shift outside all its own resets.
static bool shiftsOutsideResets(Operation *function, const ScopeGraph &graph) {
  SetVector<ScopeGraph::Node> reached;
  reached.insert(function);
  for (size_t i = 0; i < reached.size(); ++i) {
    auto *scope = dyn_cast<Operation *>(reached[i]);
    auto stopAtOwn = [&](ShiftOp shift) {
      return getScope(shift) == scope ? WalkResult::interrupt()
                                      : WalkResult::advance();
    };
    if (scope && scope->walk(stopAtOwn).wasInterrupted())
      return true;
    reached.insert_range(graph.getCallees(reached[i]));
  }
  return false;
}

/// Returns true if a call of `function` may need its caller's continuation. An
/// escape or an abort does not. The analysis compares few tags, so a tagged
/// shift under any of the function's resets is left to run time.
static bool needsContinuation(Operation *function, const ScopeGraph &graph,
                              const ControlAnalysis &analysis) {
  Reach reach = analysis.getBodyReach(function);
  if (reach.has(Reach::Tagged | Reach::Segment))
    return shiftsOutsideResets(function, graph);
  return !reach.capturesOnly(Reach::CallCC | Reach::Abort);
}

/// Returns the functions that `op` may call, if it is a call of `func`.
static SmallVector<func::FuncOp> getTargets(Operation *op,
                                            const ScopeGraph &graph) {
  SmallVector<ScopeGraph::Node> nodes;
  if (auto call = dyn_cast<func::CallIndirectOp>(op))
    llvm::append_range(nodes, graph.getCallees(call.getCallee().getType()));
  else if (isa<func::CallOp>(op))
    nodes.push_back(graph.getCallee(op));
  SmallVector<func::FuncOp> targets;
  for (ScopeGraph::Node node : nodes)
    if (auto function = dyn_cast_if_present<func::FuncOp>(
            dyn_cast_if_present<Operation *>(node));
        function && !function.isExternal())
      targets.push_back(function);
  return targets;
}

/// Returns the values that `use` may hand its own on to, among others.
static SmallVector<Value> getReceivers(OpOperand &use,
                                       const ScopeGraph &graph) {
  Operation *op = use.getOwner();
  auto module = op->getParentOfType<ModuleOp>();
  unsigned index = use.getOperandNumber();
  SmallVector<Value> receivers;
  auto addValuesOf = [&](Operation *giver) {
    llvm::append_range(receivers, giver->getResults());
    for (Region &region : giver->getRegions())
      llvm::append_range(receivers, region.getArguments());
  };
  if (auto branch = dyn_cast<BranchOpInterface>(op)) {
    if (auto arg = branch.getSuccessorBlockArgument(index))
      receivers.push_back(*arg);
  } else if (isa<func::CallOp, func::CallIndirectOp>(op)) {
    unsigned first = isa<func::CallIndirectOp>(op) ? 1 : 0;
    if (index >= first)
      for (func::FuncOp target : getTargets(op, graph))
        receivers.push_back(target.getArgument(index - first));
  } else if (auto exit = dyn_cast<func::ReturnOp>(op)) {
    module.walk([&](Operation *call) {
      if (llvm::is_contained(getTargets(call, graph), exit.getParentOp()))
        receivers.push_back(call->getResult(index));
    });
  } else if (isa_and_present<SegnoDialect>(op->getDialect())) {
    module.walk([&](Operation *other) {
      if (other->getDialect() == op->getDialect())
        addValuesOf(other);
    });
  } else {
    addValuesOf(op->hasTrait<OpTrait::IsTerminator>() ? op->getParentOp() : op);
  }
  return receivers;
}

/// Returns a cast to a raw pointer that `address` may reach, or null.
static Operation *findRawCast(Value address, const ScopeGraph &graph) {
  SetVector<Value> holders;
  holders.insert(address);
  for (size_t i = 0; i < holders.size(); ++i)
    for (OpOperand &use : Value(holders[i]).getUses()) {
      if (makesRawPointer(use.getOwner()))
        return use.getOwner();
      for (Value receiver : getReceivers(use, graph))
        if (receiver.getType() == address.getType())
          holders.insert(receiver);
    }
  return nullptr;
}

LogicalResult segno::checkRawPointers(ModuleOp module,
                                      const ControlAnalysis &analysis) {
  bool ok = true, castsFunctions = false;
  module.walk([&](UnrealizedConversionCastOp cast) {
    if (!makesRawPointer(cast))
      return;
    TypeRange from = cast.getOperandTypes();
    castsFunctions |= llvm::any_of(from, llvm::IsaPred<FunctionType>);
    if (llvm::any_of(from, llvm::IsaPred<FnType>)) {
      cast.emitError("a '!segno.fn' may capture its continuation, so it "
                     "cannot be cast to a raw pointer");
      ok = false;
    }
  });
  if (!castsFunctions)
    return success(ok);

  ScopeGraph graph(module);
  SymbolTable symbols(module);
  module.walk([&](func::ConstantOp address) {
    Operation *function = symbols.lookup(address.getValue());
    if (!needsContinuation(function, graph, analysis))
      return;
    if (Operation *cast = findRawCast(address, graph)) {
      InFlightDiagnostic error =
          cast->emitError()
          << "'" << address.getValue()
          << "' may capture its continuation, so it cannot be cast to a raw "
             "pointer; call it by 'func.call_indirect'";
      error.attachNote(address.getLoc()) << "its address is taken here";
      ok = false;
    }
  });
  return success(ok);
}
