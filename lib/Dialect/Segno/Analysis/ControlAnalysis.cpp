//===- ControlAnalysis.cpp - What may capture, and what can meet ----------===//
//
// Solves a module's constraints, and keeps a few words for each op.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Analysis/ControlAnalysis.h"
#include "Dialect/Segno/Analysis/Constraints.h"

using namespace mlir;
using namespace segno;

bool segno::isTerm(Operation *module) {
  return hasExport(cast<ModuleOp>(module), ExportKind::Term);
}

namespace {
/// What is done with each class of functions.
class FunctionUses {
public:
  explicit FunctionUses(Constraints &constraints) : constraints(constraints) {
    for (FlowGraph::Node node : constraints.inspected)
      note(node, anyUse);
    for (auto [node, argumentCount] : constraints.callees)
      note(node, getCall(argumentCount));
  }

  bool mayBeInspected(Operation *op) {
    auto lambda = dyn_cast<LambdaOp>(op);
    uint64_t expected =
        getCall(lambda ? lambda.getParameters().size() : op->getNumResults());
    uint64_t found = 0;
    constraints.graph.forEachFunction(
        constraints.functions.lookup(op),
        [&](unsigned function) { found |= uses.lookup(function); });
    return found == anyUse || (found & ~expected) != 0;
  }

private:
  /// A set of uses has a bit for each number of arguments.
  static constexpr uint64_t anyUse = ~uint64_t(0);
  static uint64_t getCall(size_t count) {
    return count < 64 ? uint64_t(1) << count : anyUse;
  }

  void note(FlowGraph::Node node, uint64_t use) {
    constraints.graph.forEachFunction(
        node, [&](unsigned function) { uses[function] |= use; });
  }

  Constraints &constraints;
  DenseMap<unsigned, uint64_t> uses;
};
} // namespace

/// The answer classes in which an operator may find no delimiter that takes it.
static DenseSet<unsigned> findShortages(Operation *module,
                                        Constraints &constraints) {
  FlowGraph &graph = constraints.graph;
  DenseSet<unsigned> classes;
  if (!isTerm(module))
    classes.insert(graph.getAnswerClass(constraints.unknown));
  for (auto [op, context] : constraints.subjects)
    if (auto reset = dyn_cast<ResetOp>(op);
        reset && reset.getForm() &&
        graph.getReach(context).has(Reach::Shift0 | Reach::Levels |
                                    Reach::Abort))
      classes.insert(graph.getAnswerClass(context));
  return classes;
}

ControlAnalysis::ControlAnalysis(Operation *module) {
  Constraints constraints = buildConstraints(module);
  FlowGraph &graph = constraints.graph;
  auto captures = llvm::IsaPred<ShiftOp, CallCCOp>;
  for (auto [op, context] : constraints.subjects)
    if (captures(op))
      graph.getSurroundings(context);
  stepCount = graph.solve();

  worst.reach = constraints.operators.atAnyDepth() | Reach(Reach::Shift);
  worst.surroundings = worst.reach | Reach(Reach::Shortage);

  FunctionUses uses(constraints);
  DenseSet<unsigned> shortages = findShortages(module, constraints);
  facts.reserve(constraints.subjects.size());
  for (auto [op, context] : constraints.subjects) {
    Facts &found = facts[op] = worst;
    found.reach = graph.getReach(context);
    found.answerClass = graph.getAnswerClass(context);
    if (captures(op) || isa<LambdaOp>(op))
      found.isInspected = uses.mayBeInspected(op);
    if (!captures(op))
      continue;
    found.surroundings = graph.getReach(graph.getSurroundings(context));
    if (shortages.contains(*found.answerClass))
      found.surroundings |= Reach::Shortage;
  }
}

void ControlAnalysis::copy(Operation *from, Operation *to) {
  if (knows(from))
    facts.insert_or_assign(to, lookup(from));
}

void ControlAnalysis::setBodyReach(Operation *op, Reach reach) {
  facts.try_emplace(op, worst).first->second.reach = reach;
}
