//===- Plan.cpp - How each function and continuation is held --------------===//
//
// A continuation is a label until it escapes, or until another native function
// needs it. Then, like a function that never escapes, it is lambda-lifted: its
// users hold its captures in its stead, which merges small frames and delays a
// frame's allocation until the call that needs it. Past a few captures that
// would copy too much, and it becomes a closure.
//
// So whatever uses a label or lifted code holds its captures, and a chain of
// continuations would hold ever more. Where one would hold too many, the
// abstraction that brings the most is *bulky*, and is boxed.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Closures/Plan.h"
#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Dialect/Segno/Utils/Objects.h"

using namespace mlir;
using namespace segno;

/// As many as a call passes in registers.
static constexpr size_t maxLiftedCaptures = 8;
/// Twice the registers, and more than packing leaves of a term's own values.
static constexpr size_t maxCaptures = 32;

bool segno::needsItsFrame(Operation *function) {
  auto stopAtAllocation = [](Operation *op) {
    return isStackAllocation(op) ? WalkResult::interrupt()
                                 : WalkResult::advance();
  };
  return function->walk(stopAtAllocation).wasInterrupted();
}

//===----------------------------------------------------------------------===//
// Labels and functions
//===----------------------------------------------------------------------===//

ClosureSketch::ClosureSketch(ModuleOp module) : positions(module) {
  findCallees(module);
  module.walk<WalkOrder::PreOrder>([&](Operation *op) {
    auto delimit = dyn_cast<DelimitOp>(op);
    if (delimit ? holdsOneJump(delimit) : !isa<LambdaOp, ContOp>(op))
      return;
    abstractions[op].op = op;
    order.push_back(op);
  });
  for (Operation *op : order)
    classifyUses(op);
  promoteToFunctions();
}

const Abstraction *ClosureSketch::lookup(Value value) const {
  auto found = abstractions.find(getDefinition(value));
  return found == abstractions.end() ? nullptr : &found->second;
}

bool ClosureSketch::isFunction(Operation *op) const {
  return op->getNumRegions() != 0 && isAbstraction(op) &&
         get(op).representation != Representation::Label;
}

void ClosureSketch::findCallees(ModuleOp module) {
  // What each field that is read was made from.
  DenseMap<Value, Value> origins;
  auto trace = [&](Value value) { return origins.lookup_or(value, value); };
  module.walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (auto read = dyn_cast<ExtractOp>(op)) {
      auto made = trace(read.getSource()).getDefiningOp<MakeOp>();
      if (made && made.getCase() == read.getCase())
        origins.try_emplace(read.getResult(),
                            trace(made.getFields()[read.getIndex()]));
    } else if (auto call = dyn_cast<CallOp>(op)) {
      auto lambda = getDefinition<LambdaOp>(trace(call.getCallee()));
      if (lambda && fits(call, lambda))
        callees[call] = lambda;
    }
  });
}

bool ClosureSketch::holdsOneJump(DelimitOp delimit) const {
  Block *body = delimit.getBody();
  for (Operation &op : body->without_terminator())
    if (op.getNumResults() != 1 || !isStatic(op.getResult(0)))
      return false;
  auto call = dyn_cast<CallOp>(body->getTerminator());
  if (!call)
    return isa<ThrowOp>(body->getTerminator());
  LambdaOp callee = getCallee(call);
  bool isNativeItself =
      callee && callee.getDirect() && !isIdentity(call.getContinuation());
  return !isNativeItself;
}

ClosureSketch::UseKind ClosureSketch::classify(OpOperand &use) const {
  Operation *user = use.getOwner();
  if (isa<ExportOp>(user))
    return isControl(user) ? UseKind::Escape : UseKind::NativeCall;
  if (isa<DelimitOp>(user))
    return UseKind::Jump;
  if (isa<ThrowOp>(user) && use.getOperandNumber() == 0) {
    Operation *parent = user->getParentOp();
    return isa<DelimitOp>(parent) && !isAbstraction(parent)
               ? UseKind::NativeCall
               : UseKind::Jump;
  }
  auto call = dyn_cast<CallOp>(user);
  LambdaOp callee = call ? getCallee(call) : nullptr;
  if (callee && &use == &call.getCalleeMutable())
    return UseKind::NativeCall;
  if (callee && callee.getDirect() && &use == &call.getContinuationMutable())
    return UseKind::Jump;
  return UseKind::Escape;
}

void ClosureSketch::classifyUses(Operation *op) {
  Abstraction &abstraction = abstractions[op];
  bool needsCode = !isa<ContOp>(op);
  abstraction.hasKnownUses = isa<DelimitOp>(op);
  SmallVector<Value> names = op->getResults();
  while (!names.empty()) {
    for (OpOperand &use : names.pop_back_val().getUses()) {
      if (Operation *user = use.getOwner(); isa<YieldOp>(user)) {
        names.push_back(user->getParentOp()->getResult(use.getOperandNumber()));
        continue;
      }
      UseKind kind = classify(use);
      needsCode |= kind != UseKind::Jump;
      (kind == UseKind::Escape ? abstraction.escapes
                               : abstraction.hasKnownUses) = true;
    }
  }
  if (needsCode)
    abstraction.representation = Representation::Lifted;
}

void ClosureSketch::promoteToFunctions() {
  auto functions = llvm::filter_to_vector(
      order, [&](Operation *op) { return isFunction(op); });
  while (!functions.empty()) {
    Operation *function = functions.pop_back_val();
    auto visit = [&](Operation *op) {
      for (Value operand : op->getOperands()) {
        auto cont = getDefinition<ContOp>(operand);
        if (!cont || isFunction(cont) || positions.contains(function, cont))
          continue;
        abstractions[cont].representation = Representation::Lifted;
        functions.push_back(cont);
      }
      // A function inside has its own turn.
      return isFunction(op) ? WalkResult::skip() : WalkResult::advance();
    };
    function->getRegion(0).walk<WalkOrder::PreOrder>(visit);
  }
}

//===----------------------------------------------------------------------===//
// Captures
//===----------------------------------------------------------------------===//

ClosurePlan::ClosurePlan(ModuleOp module)
    : ClosureSketch(module),
      free(findFreeValues(module, positions,
                          [&](Operation *op) { return isAbstraction(op); })) {
  if (!chooseRepresentations(/*findsBulky=*/true))
    return;
  // A label that is now boxed takes the labels that it uses with it.
  for (Abstraction &abstraction : llvm::make_second_range(abstractions)) {
    abstraction.captures.clear();
    if (abstraction.representation == Representation::Boxed)
      abstraction.representation = Representation::Lifted;
  }
  promoteToFunctions();
  chooseRepresentations(/*findsBulky=*/false);
}

void ClosurePlan::expand(Value value, ValueSet &into) const {
  const Abstraction *abstraction = lookup(value);
  if (abstraction && abstraction->representation != Representation::Boxed)
    into.insert_range(abstraction->captures);
  else
    into.insert(value);
}

/// The members have no captures yet, so they add nothing themselves. Any of
/// them may reach any other, so they share the result.
ValueSet ClosurePlan::findNeeds(ArrayRef<Operation *> group) const {
  ValueSet shared;
  for (Operation *op : group)
    for (Value value : free.at(op))
      expand(value, shared);
  return shared;
}

/// Returns false if boxing nothing that `group` uses would save enough.
bool ClosurePlan::boxBulkiest(ArrayRef<Operation *> group) {
  Operation *bulkiest = nullptr;
  size_t most = maxLiftedCaptures;
  for (Operation *op : group) {
    for (Value value : free[op]) {
      const Abstraction *used = lookup(value);
      if (used && used->representation != Representation::Boxed &&
          used->captures.size() > most) {
        bulkiest = used->op;
        most = used->captures.size();
      }
    }
  }
  if (!bulkiest)
    return false;
  abstractions[bulkiest].isBulky = true;
  abstractions[bulkiest].representation = Representation::Boxed;
  return true;
}

bool ClosurePlan::chooseRepresentations(bool findsBulky) {
  bool found = false, mayBox = false;
  for (Operation *op : order) {
    SmallVector<Operation *> group = {op};
    Operation *definition = op;
    if (isa<LetRecOp>(op->getParentOp())) {
      if (op->getPrevNode())
        continue;
      group = llvm::to_vector(
          llvm::make_pointer_range(op->getBlock()->without_terminator()));
      definition = op->getParentOp();
    }
    if (isa<ModuleOp>(definition->getParentOp()))
      mayBox = findsBulky && !needsItsFrame(definition);

    ValueSet shared = findNeeds(group);
    while (mayBox && shared.size() > maxCaptures && boxBulkiest(group)) {
      found = true;
      shared = findNeeds(group);
    }
    represent(group, shared);
  }
  return found;
}

void ClosurePlan::represent(ArrayRef<Operation *> group,
                            const ValueSet &shared) {
  auto setCaptures = [&](Operation *op, const ValueSet &values) {
    SmallVector<Value> &captures = abstractions[op].captures;
    for (bool managed : {true, false})
      llvm::copy_if(values, std::back_inserter(captures), [&](Value value) {
        return isManaged(value.getType()) == managed;
      });
  };
  bool needsClosures =
      !shared.empty() && llvm::any_of(group, [&](Operation *op) {
        const Abstraction &member = get(op);
        // A procedure has an identity that `eq?` can see.
        if (member.isBulky || (isa<LambdaOp>(op) && member.escapes))
          return true;
        return member.representation == Representation::Lifted &&
               !isa<DelimitOp>(op) && member.hasKnownUses &&
               shared.size() > maxLiftedCaptures;
      });
  if (!needsClosures) {
    for (Operation *op : group)
      setCaptures(op, shared);
    return;
  }

  ValueSet sharedByLabels = shared;
  for (Operation *op : group) {
    if (get(op).representation == Representation::Label)
      continue;
    abstractions[op].representation = Representation::Boxed;
    sharedByLabels.insert(op->getResult(0));
  }
  for (Operation *op : group) {
    if (get(op).representation == Representation::Label) {
      setCaptures(op, sharedByLabels);
      continue;
    }
    ValueSet own;
    for (Value value : free[op])
      expand(value, own);
    own.remove(op->getResult(0));
    setCaptures(op, own);
  }
}
