//===- Closures.cpp - How each function and continuation is held ----------===//
//
// A continuation is a block until it escapes, or until another native function
// needs it. Then, like a function that never escapes, it is lambda-lifted: its
// users hold its captures in its stead, which merges small frames and delays a
// frame's allocation until the call that needs it. Past a few captures that
// would copy too much, and it becomes a closure.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Closures.h"
#include "Conversion/SegnoToLLVM/Machine.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;

ValueRange Abstraction::getParameters() const {
  auto lambda = dyn_cast<LambdaOp>(op);
  return getBody().getArguments().drop_back(lambda && lambda.getDirect());
}

Operation *segno::getDelimitedJump(DelimitOp delimit) {
  Block *body = delimit.getBody();
  for (Operation &op : body->without_terminator())
    if (op.getNumResults() != 1 || !isStatic(op.getResult(0)))
      return nullptr;
  Operation *last = body->getTerminator();
  auto call = dyn_cast<CallOp>(last);
  if (!call)
    return dyn_cast<ThrowOp>(last);
  LambdaOp callee = getKnownCallee(call);
  bool isNativeItself =
      callee && callee.getDirect() && !isIdentity(call.getContinuation());
  return isNativeItself ? nullptr : last;
}

static bool isAbstraction(Operation *op) {
  if (auto delimit = dyn_cast<DelimitOp>(op))
    return !getDelimitedJump(delimit);
  return isa<LambdaOp, ContOp>(op);
}

ClosurePlan::ClosurePlan(ModuleOp module) {
  number(module);
  ValueSet none;
  collectFree(module, none);
  for (Operation *op : order)
    classifyUses(op);
  promoteToFunctions();
  for (Operation *op : order) {
    if (!isa<LetRecOp>(op->getParentOp()))
      chooseRepresentations(op);
    else if (!op->getPrevNode())
      chooseRepresentations(llvm::to_vector(
          llvm::make_pointer_range(op->getBlock()->without_terminator())));
  }
  findVariables(module);
}

const Abstraction *ClosurePlan::lookup(Value value) const {
  auto found = abstractions.find(getDefinition(value));
  return found == abstractions.end() ? nullptr : &found->second;
}

void ClosurePlan::number(Operation *op) {
  unsigned first = spans.size();
  spans[op].first = first;
  if (isAbstraction(op)) {
    abstractions[op].op = op;
    order.push_back(op);
  }
  for (Region &region : op->getRegions())
    for (Operation &child : region.getOps())
      number(&child);
  spans[op].second = spans.size();
}

bool ClosurePlan::contains(Operation *outer, Operation *inner) const {
  auto [begin, end] = spans.at(outer);
  unsigned position = getPosition(inner);
  return begin <= position && position < end;
}

bool ClosurePlan::follows(Operation *op, Operation *later) const {
  unsigned position = getPosition(later);
  return getPosition(op) < position &&
         position < spans.at(&op->getBlock()->back()).second;
}

void ClosurePlan::collectFree(Operation *op, ValueSet &outer) {
  for (Value operand : op->getOperands())
    if (!isStatic(operand))
      outer.insert(getCanonical(operand));

  bool binds = abstractions.contains(op);
  ValueSet used;
  for (Region &region : op->getRegions())
    for (Operation &child : region.getOps())
      collectFree(&child, binds ? used : outer);
  if (!binds)
    return;
  SmallVector<Value, 0> &own = free[op];
  for (Value value : used) {
    Operation *definer = value.getDefiningOp();
    if (!contains(op,
                  definer ? definer : value.getParentBlock()->getParentOp()))
      own.push_back(value);
  }
  outer.insert_range(own);
}

namespace {
enum class UseKind : uint8_t { Jump, NativeCall, Escape };
} // namespace

static UseKind classify(OpOperand &use) {
  Operation *user = use.getOwner();
  if (isa<ExportOp>(user))
    return UseKind::NativeCall;
  if (isa<DelimitOp>(user))
    return UseKind::Jump;
  if (isa<ThrowOp>(user) && use.getOperandNumber() == 0) {
    auto delimit = dyn_cast<DelimitOp>(user->getParentOp());
    return delimit && getDelimitedJump(delimit) ? UseKind::NativeCall
                                                : UseKind::Jump;
  }
  auto call = dyn_cast<CallOp>(user);
  LambdaOp callee = call ? getKnownCallee(call) : nullptr;
  if (callee && &use == &call.getCalleeMutable())
    return UseKind::NativeCall;
  if (callee && callee.getDirect() && &use == &call.getContinuationMutable())
    return UseKind::Jump;
  return UseKind::Escape;
}

void ClosurePlan::classifyUses(Operation *op) {
  Abstraction &abstraction = abstractions[op];
  bool isFunction = !isa<ContOp>(op);
  abstraction.hasKnownUses = isa<DelimitOp>(op);
  SmallVector<Value> names = op->getResults();
  while (!names.empty()) {
    for (OpOperand &use : names.pop_back_val().getUses()) {
      if (Operation *user = use.getOwner(); isa<YieldOp>(user)) {
        names.push_back(user->getParentOp()->getResult(use.getOperandNumber()));
        continue;
      }
      UseKind kind = classify(use);
      isFunction |= kind != UseKind::Jump;
      (kind == UseKind::Escape ? abstraction.escapes
                               : abstraction.hasKnownUses) = true;
    }
  }
  if (isFunction)
    abstraction.representation = Representation::Lifted;
}

void ClosurePlan::promoteToFunctions() {
  auto functions = llvm::filter_to_vector(order, [&](Operation *op) {
    return get(op).representation != Representation::Block;
  });
  while (!functions.empty()) {
    for (Value value : free[functions.pop_back_val()]) {
      auto cont = value.getDefiningOp<ContOp>();
      if (cont &&
          std::exchange(abstractions[cont].representation,
                        Representation::Lifted) == Representation::Block)
        functions.push_back(cont);
    }
  }
}

void ClosurePlan::expand(Value value, ValueSet &into) const {
  if (isStatic(value))
    return;
  const Abstraction *abstraction = lookup(value);
  if (abstraction && abstraction->representation != Representation::Closure)
    into.insert_range(abstraction->captures);
  else
    into.insert(getCanonical(value));
}

void ClosurePlan::chooseRepresentations(ArrayRef<Operation *> group) {
  auto setCaptures = [&](Operation *op, const ValueSet &values) {
    SmallVector<Value> &captures = abstractions[op].captures;
    for (bool managed : {true, false})
      llvm::copy_if(values, std::back_inserter(captures), [&](Value value) {
        return isManaged(value.getType()) == managed;
      });
  };
  // The members have no captures yet, so this is what the group needs from
  // outside. Any of them may reach any other, so they share it.
  ValueSet shared;
  for (Operation *op : group)
    for (Value value : free[op])
      expand(value, shared);

  bool needsClosures =
      !shared.empty() && llvm::any_of(group, [&](Operation *op) {
        const Abstraction &member = get(op);
        // A procedure has an identity that `eq?` can see.
        if (isa<LambdaOp>(op) && member.escapes)
          return true;
        return member.representation == Representation::Lifted &&
               !isa<DelimitOp>(op) && member.hasKnownUses &&
               shared.size() > Machine::registerWords;
      });
  if (!needsClosures) {
    for (Operation *op : group)
      setCaptures(op, shared);
    return;
  }

  ValueSet sharedByBlocks = shared;
  for (Operation *op : group) {
    if (get(op).representation == Representation::Block)
      continue;
    abstractions[op].representation = Representation::Closure;
    sharedByBlocks.insert(op->getResult(0));
  }
  for (Operation *op : group) {
    if (get(op).representation == Representation::Block) {
      setCaptures(op, sharedByBlocks);
      continue;
    }
    ValueSet own;
    for (Value value : free[op])
      expand(value, own);
    own.remove(op->getResult(0));
    setCaptures(op, own);
  }
}

void ClosurePlan::findVariables(ModuleOp module) {
  module.walk([&](RefOp cell) {
    bool onlyAccessed = llvm::all_of(cell->getUses(), [](OpOperand &use) {
      return isa<GetOp, SetOp>(use.getOwner()) && use.getOperandNumber() == 0;
    });
    if (onlyAccessed && !isStatic(cell))
      variables.insert(cell);
  });
  for (Operation *op : order)
    if (get(op).representation != Representation::Block)
      for (Value value : get(op).captures)
        variables.erase(value);
}

void ClosurePlan::addUses(Operation *op, ValueSet &into) {
  if (isa<LetRecOp>(op)) {
    for (Operation &member : op->getRegion(0).front().without_terminator())
      addUses(&member, into);
    for (Operation &member : op->getRegion(0).front().without_terminator())
      into.remove(member.getResult(0));
    return;
  }
  for (Value operand : op->getOperands())
    expand(operand, into);
  if (auto found = abstractions.find(op); found != abstractions.end()) {
    if (isa<DelimitOp>(op) ||
        found->second.representation == Representation::Closure)
      into.insert_range(found->second.captures);
  } else if (isa<BranchOp, DelimitOp>(op)) {
    for (Region &region : op->getRegions())
      into.insert_range(getLive(&region.front().front()));
  } else {
    visitUsedValuesDefinedAbove(
        op->getRegions(), [&](OpOperand *use) { expand(use->get(), into); });
  }
}

ArrayRef<Value> ClosurePlan::getLive(Operation *op) {
  if (!live.contains(op)) {
    ValueSet needed;
    for (Operation &each : llvm::reverse(*op->getBlock())) {
      for (Value result : each.getResults())
        needed.remove(result);
      addUses(&each, needed);
      live[&each].assign(needed.begin(), needed.end());
    }
  }
  return live[op];
}
