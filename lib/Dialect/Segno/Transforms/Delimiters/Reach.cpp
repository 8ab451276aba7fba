//===- Reach.cpp - Which control ops need frames --------------------------===//
//
// Two facts spread over the call graph until nothing changes. Code that *uses*
// frames makes its callers use them, and a reset around it a frame. Code that
// runs *under* a frame passes that on to its callees, and its plain operators
// must then use frames to find their delimiter.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Reach.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

#include <deque>

using namespace mlir;
using namespace segno;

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

static bool escapes(Value function) {
  return llvm::any_of(function.getUses(), [](OpOperand &use) {
    Operation *user = use.getOwner(), *parent = user->getParentOp();
    if (isa<YieldOp>(user) && isa<LetRecOp>(parent))
      return escapes(parent->getResult(use.getOperandNumber()));
    return !isa<ApplyOp, ExportOp>(user) || use.getOperandNumber() != 0;
  });
}

/// Returns true if the callee is a segment, whose code has its own scope.
static bool resumesSegment(ApplyOp apply) {
  auto primitive = apply.getCallee().getDefiningOp<scheme::PrimitiveOp>();
  return primitive && primitive.getName() == "%resumption";
}

namespace {
/// A function, a captured continuation, a reset's body, or an unknown callee.
struct Node {
  SmallVector<Node *, 2> callers, callees;
  /// The plain operators that need frames once this runs under one.
  SmallVector<Operation *, 1> operators;
  ResetOp reset;
  bool usesFrames = false, isUnderFrame = false;
};

class Reach {
public:
  DenseSet<Operation *> run(ModuleOp module) {
    // Inner ops come first, as `isCalledLocally` needs.
    module.walk([&](Operation *op) { visit(op); });
    frameAbortsUnderForms();
    for (ExportOp entry : module.getOps<ExportOp>())
      if (entry.getKind() != ExportKind::Program)
        under.push_back(getCallee(entry.getFunction()));
    while (!users.empty() || !under.empty())
      users.empty() ? markUnder(under.pop_back_val())
                    : markUser(users.pop_back_val());
    for (ExportOp entry : module.getOps<ExportOp>())
      if (getCallee(entry.getFunction())->usesFrames)
        framed.insert(entry);
    return std::move(framed);
  }

private:
  /// The node of a lambda, of a reset, or of what a shift or callcc binds.
  Node *getNode(Operation *op) {
    Node *&node = nodes[op];
    return node ? node : node = &storage.emplace_back();
  }

  Node *getScope(Operation *op) {
    do
      op = op->getParentOp();
    while (!isa<LambdaOp, ResetOp, ModuleOp>(op));
    return getNode(op);
  }

  Node *getCallee(Value callee) {
    if (auto lambda = getDefinition<LambdaOp>(callee))
      return getNode(lambda);
    auto argument = dyn_cast<BlockArgument>(callee);
    if (argument && argument.getOwner()->isEntryBlock())
      if (Operation *binder = argument.getOwner()->getParentOp();
          isa<ShiftOp, CallCCOp>(binder))
        return getNode(binder);
    return &unknown;
  }

  static void addCall(Node *caller, Node *callee) {
    caller->callees.push_back(callee);
    callee->callers.push_back(caller);
  }

  void addFunction(Value function) {
    if (escapes(function))
      addCall(&unknown, getCallee(function));
  }

  void visit(Operation *op) {
    llvm::TypeSwitch<Operation *>(op)
        .Case([&](LambdaOp lambda) { addFunction(lambda); })
        .Case([&](ApplyOp apply) {
          if (!resumesSegment(apply))
            addCall(getScope(op), getCallee(apply.getCallee()));
        })
        .Case([&](AbortOp) { getScope(op)->operators.push_back(op); })
        .Case<ResetOp, ShiftOp, CallCCOp>([&](auto control) { add(control); });
  }

  void add(ResetOp reset) {
    getNode(reset)->reset = reset;
    if (!reset.isPlain())
      users.push_back(getNode(reset));
    if (reset.getForm())
      forms.push_back(getNode(reset));
  }

  void add(ShiftOp shift) {
    if (shift.getKind() == ShiftKind::Segment) {
      // It may put a handler in a frame, for the library to call from there.
      under.push_back(&unknown);
      return users.push_back(getScope(shift));
    }
    addFunction(shift.getResumption());
    if (shift.isPlain())
      getScope(shift)->operators.push_back(shift);
    else
      frame(shift);
  }

  void add(CallCCOp callcc) {
    Value k = callcc.getBody().getArgument(0);
    addFunction(k);
    if (callcc.isPlain()) {
      // It looks for a delimiter twice: here, and where k is applied.
      getScope(callcc)->operators.push_back(callcc);
      getNode(callcc)->operators.push_back(callcc);
    } else if (DenseSet<Value> seen;
               !isCalledLocally(k, callcc, framed, seen)) {
      frame(callcc);
    }
  }

  /// Only a frame can tell a form's delimiter, which refuses an abort.
  void frameAbortsUnderForms() {
    SetVector<Node *> reached(forms.begin(), forms.end());
    for (size_t i = 0; i < reached.size(); ++i) {
      reached.insert_range(reached[i]->callees);
      for (Operation *op : reached[i]->operators)
        if (isa<AbortOp>(op))
          frame(op);
    }
  }

  void frame(Operation *op) {
    if (framed.insert(op).second)
      users.append({getScope(op), getNode(op)});
  }

  void markUser(Node *node) {
    if (std::exchange(node->usesFrames, true))
      return;
    users.append(node->callers);
    if (node->reset) {
      frame(node->reset);
      under.push_back(node);
    }
  }

  void markUnder(Node *node) {
    if (std::exchange(node->isUnderFrame, true))
      return;
    under.append(node->callees);
    for (Operation *op : node->operators)
      frame(op);
  }

  std::deque<Node> storage;
  DenseMap<Operation *, Node *> nodes;
  Node unknown;
  SmallVector<Node *> forms, users, under;
  DenseSet<Operation *> framed;
};
} // namespace

DenseSet<Operation *> segno::findFramedOps(ModuleOp module) {
  return Reach().run(module);
}
