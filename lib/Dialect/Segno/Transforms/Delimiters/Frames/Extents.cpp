//===- Extents.cpp - Which extents an operation may cross -----------------===//

#include "Dialect/Segno/Transforms/Delimiters/Frames/Extents.h"
#include "Dialect/Segno/Utils/Clauses.h"
#include "mlir/Interfaces/FunctionInterfaces.h"

using namespace mlir;
using namespace segno;
using Node = ScopeGraph::Node;

namespace {
/// Says which code may run as a part of which other, beyond the calls.
struct Nesting {
  using Edges = DenseMap<Node, SmallVector<Node, 2>>;

  void add(Node outer, Node inner) {
    if (!outer)
      return;
    parts[outer].push_back(inner);
    wholes[inner].push_back(outer);
  }

  Edges parts, wholes;
};
} // namespace

static unsigned getKind(Operation *op) {
  return isa<WindOp>(op)      ? Extents::Winder
         : isa<FinallyOp>(op) ? Extents::Cleanup
         : isa<MarkOp>(op)    ? Extents::Mark
                              : 0;
}

static void spread(DenseMap<Node, unsigned> &kinds, const Nesting::Edges &edges,
                   function_ref<ArrayRef<Node>(Node)> getCalls) {
  SmallVector<Node> pending(kinds.keys());
  while (!pending.empty()) {
    Node node = pending.pop_back_val();
    auto pass = [&, held = kinds.lookup(node)](Node next) {
      if (unsigned &known = kinds[next]; held & ~known) {
        known |= held;
        pending.push_back(next);
      }
    };
    llvm::for_each(getCalls(node), pass);
    if (auto found = edges.find(node); found != edges.end())
      llvm::for_each(found->second, pass);
  }
}

Extents::Extents(ModuleOp module, const ScopeGraph &graph) {
  module.walk([&](Operation *op) {
    if (unsigned kind = getKind(op))
      for (Region &region : op->getRegions())
        outer[&region] = kind;
  });
  if (outer.empty())
    return;
  inner = outer;

  Node anyCode = module.getOperation();
  // The handler of a fault is in the shared state, and runs where the fault is.
  Node handlers = Type(AnyType::get(module.getContext()));
  Nesting nesting;
  module.walk([&](Operation *op) {
    Node here = ScopeGraph::getCaller(op);
    if (isa<LambdaOp, FunctionOpInterface>(op)) {
      nesting.add(anyCode, op);
      nesting.add(op, handlers);
    } else if (isa<ResetOp, ShiftOp>(op)) {
      nesting.add(here, op);
      nesting.add(op, handlers);
    } else if (isa<HandleOp>(op) || getKind(op) != 0) {
      for (Region &region : op->getRegions()) {
        nesting.add(here, &region);
        nesting.add(&region, handlers);
      }
    }

    if (auto shift = dyn_cast<ShiftOp>(op); shift && !resumesInBody(shift)) {
      nesting.add(Value(shift.getResumption()), anyCode);
    } else if (auto callcc = dyn_cast<CallCCOp>(op);
               callcc && !callcc.getEscape()) {
      nesting.add(Value(callcc.getBody().getArgument(0)), anyCode);
    } else if (auto handle = dyn_cast<HandleOp>(op)) {
      // Of a clause's arguments, only its `k` has callers.
      for (Region &clause : handle.getClauses())
        for (Value argument : clause.getArguments().take_back())
          for (Region &region : handle->getRegions())
            nesting.add(argument, &region);
    }
  });
  spread(inner, nesting.wholes,
         [&](Node node) { return graph.getCallers(node); });
  // The clean-ups in a `k` are also around the clause that owns it.
  module.walk([&](HandleOp handle) {
    for (auto [index, clause] : llvm::enumerate(handle.getClauses()))
      if (HandlerClause{handle, unsigned(index), {}}.isOwner())
        outer[&clause] |= inside(&handle.getBody()) & Cleanup;
  });
  spread(outer, nesting.parts,
         [&](Node node) { return graph.getCallees(node); });
}
