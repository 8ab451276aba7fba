//===- LibraryPlacement.cpp - Which control ops need frames ---------------===//
//
// A plain reset is a native call, which nothing can capture or look past. That
// is right as long as only plain operators can run under it.
//
// Two facts spread over the call graph until nothing changes. Code that *uses*
// frames makes its callers use them, and a reset around it a frame. Code that
// runs *under* a frame passes that on to its callees, and its plain operators
// must then use frames to find their delimiter.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Analysis/ScopeGraph.h"
#include "Dialect/Segno/Transforms/Delimiters/Library/FrameList.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "segno-frames"

using namespace mlir;
using namespace segno;
using Node = ScopeGraph::Node;

/// Returns true if each use of `function` calls it, with no delimiter between
/// that place and `escape`. Those in `seen` are taken to be so.
static bool isCalledLocally(Value function, CallCCOp escape,
                            const DenseSet<Operation *> &framed,
                            DenseSet<Value> &seen) {
  auto isTransparent = [&](Operation *op) {
    if (auto lambda = dyn_cast<LambdaOp>(op))
      return isCalledLocally(lambda, escape, framed, seen);
    return !isa<ResetOp, ShiftOp>(op) && !framed.contains(op);
  };
  auto isLocal = [&](OpOperand &use) {
    Operation *user = use.getOwner(), *parent = user->getParentOp();
    if (isa<YieldOp>(user) && isa<LetRecOp>(parent))
      return isCalledLocally(parent->getResult(use.getOperandNumber()), escape,
                             framed, seen);
    if (!isa<ApplyOp>(user) || use.getOperandNumber() != 0)
      return false;
    while (parent != escape && isTransparent(parent))
      parent = parent->getParentOp();
    return parent == escape;
  };
  return !seen.insert(function).second ||
         llvm::all_of(function.getUses(), isLocal);
}

/// Returns true if the callee is a segment, whose code has its own scope.
static bool resumesSegment(ApplyOp apply) {
  Operation *callee = apply.getCallee().getDefiningOp();
  return callee && promisesResumption(callee);
}

/// What a shift or callcc binds.
static Value getContinuation(Operation *capture) {
  return capture->getRegion(0).getArgument(0);
}

namespace {
class Placement {
public:
  explicit Placement(ModuleOp module)
      : module(module), graph(module, resumesSegment) {}

  DenseSet<Operation *> run() {
    // Inner ops come first, as `isCalledLocally` needs.
    module.walk([&](Operation *op) {
      llvm::TypeSwitch<Operation *>(op)
          .Case<ResetOp, ShiftOp, CallCCOp, AbortOp>(
              [&](auto control) { add(control); });
    });
    frameAbortsUnderForms();
    for (ExportOp entry : module.getOps<ExportOp>())
      if (entry.getKind() != ExportKind::Program)
        under.push_back(getDefinition(entry.getFunction()));
    while (!users.empty() || !under.empty())
      users.empty() ? markUnder(under.pop_back_val())
                    : markUser(users.pop_back_val());
    for (ExportOp entry : module.getOps<ExportOp>())
      if (usesFrames.contains(getDefinition(entry.getFunction())))
        framed.insert(entry);
    return std::move(framed);
  }

private:
  void add(ResetOp reset) {
    if (!reset.isPlain())
      users.push_back(reset.getOperation());
    if (reset.getForm())
      forms.push_back(reset.getOperation());
  }

  void add(ShiftOp shift) {
    contents[getScope(shift)].shiftBodies.push_back(shift.getOperation());
    if (shift.getKind() == ShiftKind::Segment) {
      // It may put a handler in a frame, for the library to call from there.
      under.push_back(Type(AnyType::get(shift.getContext())));
      users.push_back(getScope(shift));
    } else if (shift.isPlain()) {
      contents[getScope(shift)].operators.push_back(shift);
    } else {
      frame(shift);
    }
  }

  void add(CallCCOp callcc) {
    Value k = getContinuation(callcc);
    if (callcc.isPlain()) {
      // It looks for a delimiter twice: here, and where k is applied.
      contents[getScope(callcc)].operators.push_back(callcc);
      contents[k].operators.push_back(callcc);
    } else if (DenseSet<Value> seen;
               !isCalledLocally(k, callcc, framed, seen)) {
      frame(callcc);
    }
  }

  void add(AbortOp abort) {
    contents[getScope(abort)].operators.push_back(abort);
  }

  /// Only a frame can tell a form's delimiter, which refuses an abort.
  void frameAbortsUnderForms() {
    SetVector<Node> reached(forms.begin(), forms.end());
    for (size_t i = 0; i < reached.size(); ++i) {
      const Contents &found = contents[reached[i]];
      reached.insert_range(graph.getCallees(reached[i]));
      reached.insert_range(found.shiftBodies);
      for (Operation *op : found.operators)
        if (isa<AbortOp>(op))
          frame(op);
    }
  }

  void frame(Operation *op) {
    if (!framed.insert(op).second)
      return;
    LDBG() << op->getName() << " at " << op->getLoc() << " needs frames";
    users.push_back(getScope(op));
    if (isa<ShiftOp, CallCCOp>(op))
      users.push_back(getContinuation(op));
  }

  void markUser(Node node) {
    if (!usesFrames.insert(node).second)
      return;
    llvm::append_range(users, graph.getCallers(node));
    auto *scope = dyn_cast_if_present<Operation *>(node);
    if (isa_and_present<ShiftOp>(scope)) {
      users.push_back(getScope(scope));
    } else if (isa_and_present<ResetOp>(scope)) {
      frame(scope);
      under.push_back(node);
    }
  }

  void markUnder(Node node) {
    if (!isUnderFrame.insert(node).second)
      return;
    const Contents &found = contents[node];
    llvm::append_range(under, graph.getCallees(node));
    llvm::append_range(under, found.shiftBodies);
    for (Operation *op : found.operators)
      frame(op);
  }

  struct Contents {
    /// The plain operators that need frames once the node runs under one.
    SmallVector<Operation *, 1> operators;
    /// These run under the same delimiter as the node.
    SmallVector<Node, 1> shiftBodies;
  };

  ModuleOp module;
  ScopeGraph graph;
  DenseMap<Node, Contents> contents;
  /// The bodies of forms, and the nodes that are still to be marked.
  SmallVector<Node> forms, users, under;
  ScopeGraph::Nodes usesFrames, isUnderFrame;
  DenseSet<Operation *> framed;
};
} // namespace

DenseSet<Operation *> segno::findFramedOps(ModuleOp module) {
  return Placement(module).run();
}
