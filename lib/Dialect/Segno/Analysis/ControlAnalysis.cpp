//===- ControlAnalysis.cpp - What may capture, and what can meet ----------===//
//
// Solves a module's constraints, and keeps a few words for each op.
//
//===----------------------------------------------------------------------===//

#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"
#include "Dialect/Segno/Analysis/Constraints.h"
#include "Dialect/Segno/Utils/Control.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "segno-control-analysis"

using namespace mlir;
using namespace segno;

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
static DenseSet<unsigned> findUndelimitedClasses(Operation *module,
                                                 Constraints &constraints) {
  FlowGraph &graph = constraints.graph;
  DenseSet<unsigned> classes;
  if (!isTerm(module))
    classes.insert(graph.getAnswerClass(constraints.unknown));
  for (auto [op, context] : constraints.subjects)
    if (auto reset = dyn_cast<ResetOp>(op);
        reset && reset.getForm() &&
        graph.getReach(context).has(Reach::Shift0 | Reach::Levels |
                                    Reach::Abort | Reach::Tagged |
                                    Reach::Segment))
      classes.insert(graph.getAnswerClass(context));
  return classes;
}

ControlAnalysis::ControlAnalysis(Operation *module) {
  assert(isa<ModuleOp>(module) && "the analysis needs a whole module");
  // Closure conversion has hidden where functions go.
  if (isClosed(cast<ModuleOp>(module))) {
    worst.reach = worstSymbol = Reach::Captures | Reach::Frame;
    worst.surroundings = worst.reach | Reach(Reach::NoDelimiter);
    return;
  }
  Constraints constraints = buildConstraints(module);
  FlowGraph &graph = constraints.graph;
  auto captures = llvm::IsaPred<ShiftOp, CallCCOp>;
  for (auto [op, context] : constraints.subjects)
    if (captures(op))
      graph.getSurroundings(context);
  stepCount = graph.solve();
  LDBG() << "solved " << constraints.subjects.size() << " ops in " << stepCount
         << " steps";
  outOfTurn = std::move(constraints.outOfTurn);

  worst.reach = constraints.operators.atAnyDepth() | Reach(Reach::Shift);
  worst.surroundings = worst.reach | Reach(Reach::NoDelimiter);

  FunctionUses uses(constraints);
  DenseSet<unsigned> undelimited = findUndelimitedClasses(module, constraints);
  facts.reserve(constraints.subjects.size());
  for (auto [op, context] : constraints.subjects) {
    Facts &found = facts[op] = worst;
    found.reach = graph.getReach(context);
    found.answerClass = graph.getAnswerClass(context);
    LDBG(2) << op->getName() << " at " << op->getLoc() << " reaches "
            << found.reach.str();
    if (isa<FunctionOpInterface>(op))
      worstSymbol |= found.reach;
    if (captures(op) || isa<LambdaOp>(op))
      found.isInspected = uses.mayBeInspected(op);
    if (!captures(op))
      continue;
    found.surroundings = graph.getReach(graph.getSurroundings(context));
    if (undelimited.contains(*found.answerClass))
      found.surroundings |= Reach::NoDelimiter;
  }
  for (auto [op, context] : constraints.exteriors) {
    Facts &found = facts[op];
    found.exterior = graph.getReach(context);
    found.reach |= isa<HandleOp>(op) ? graph.getReach(context) : Reach();
  }
}

Reach ControlAnalysis::getCallReach(Operation *call) const {
  assert((isa<ApplyOp, CallOp, CallOpInterface>(call)) && "expected a call");
  if (!isa<ApplyOp, CallOp>(call))
    return facts.contains(call) ? lookup(call).reach : worstSymbol;
  // A rewrite may have shown the callee since the analysis ran.
  auto callee = getDefinition<LambdaOp>(call->getOperand(0));
  return lookup(callee && facts.contains(callee) ? callee : call).reach;
}

/// Returns nothing for an op that only does what its regions do.
std::optional<Reach> ControlAnalysis::getOwnReach(Operation *op) const {
  return llvm::TypeSwitch<Operation *, std::optional<Reach>>(op)
      .Case<LambdaOp, LetRecOp, ContOp, DelimitOp, FunctionOpInterface>(
          [](auto) { return Reach(); })
      .Case<ApplyOp, CallOp, CallOpInterface>(
          [&](auto) { return getCallReach(op); })
      .Case([&](ResetOp reset) {
        return lookup(op).exterior.value_or(
            Boundary::of(reset).filter(getBodyReach(reset)));
      })
      .Case([&](HandleOp) { return lookup(op).exterior; })
      .Case([](ShiftOp shift) { return Reach::of(shift); })
      .Case([&](CallCCOp callcc) {
        return Reach::of(callcc) | getBodyReach(callcc);
      })
      .Case<PerformOp, DiscardOp>([](auto) { return Reach(Reach::Handled); })
      .Case([](AbortOp) { return Reach(Reach::Abort); })
      .Default([](Operation *) { return std::nullopt; });
}

bool ControlAnalysis::capturesOnly(Operation *op, Reach allowed) const {
  if (outOfTurn.contains(op) && !allowed.has(Reach::Shift))
    return false;
  if (std::optional<Reach> own = getOwnReach(op))
    return own->capturesOnly(allowed);
  for (Region &region : op->getRegions())
    for (Operation &inner : region.getOps())
      if (!capturesOnly(&inner, allowed))
        return false;
  return true;
}

bool ControlAnalysis::mayCapture(Operation *op) const {
  return isa<LambdaOp, FunctionOpInterface>(op) ? getBodyReach(op).mayCapture()
                                                : !capturesOnly(op, Reach());
}

void ControlAnalysis::copy(Operation *from, Operation *to) {
  if (facts.contains(from))
    facts.insert_or_assign(to, lookup(from));
  if (outOfTurn.contains(from))
    outOfTurn.insert(to);
}

void ControlAnalysis::forget(Operation *op) {
  facts.erase(op);
  outOfTurn.erase(op);
}

void ControlAnalysis::setBodyReach(Operation *op, Reach reach) {
  facts.try_emplace(op, worst).first->second.reach = reach;
}
