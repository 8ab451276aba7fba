//===- Speculation.cpp - Which kind of number to expect -------------------===//
//
// These are guesses. A wrong one costs time, and never changes a result.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Speculation.h"
#include "Conversion/SegnoToLLVM/Primitives.h"
#include "mlir/IR/Matchers.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"

using namespace mlir;
using namespace segno;

//===----------------------------------------------------------------------===//
// Guesses
//===----------------------------------------------------------------------===//

static bool makesFlonum(Operation *op) {
  if (auto constant = dyn_cast<scheme::ConstantOp>(op))
    return isa<FloatAttr>(constant.getValue());
  auto primitive = dyn_cast<scheme::PrimitiveOp>(op);
  return primitive &&
         llvm::is_contained({"exact->inexact", "sin", "cos", "exp"},
                            primitive.getName());
}

Guesses::Guesses(ModuleOp module) {
  module.walk([&](Operation *op) {
    if (makesFlonum(op))
      add(op->getResult(0));
  });
  while (!pending.empty()) {
    Value value = pending.pop_back_val();
    if (!isa<ContType>(value.getType())) {
      for (OpOperand &use : value.getUses())
        propagate(use);
      if (Operation *maker = value.getDefiningOp(); getArithmetic(maker))
        for (Value operand : maker->getOperands())
          propagateBack(operand);
    } else if (auto cont = getDefinition<ContOp>(value)) {
      if (cont.getBody()->getNumArguments() == 1)
        add(cont.getBody()->getArgument(0));
    } else if (auto k = dyn_cast<BlockArgument>(value)) {
      // The function returns a flonum to its callers.
      for (Operation *user : k.getOwner()->getParentOp()->getUsers())
        if (auto call = dyn_cast<CallOp>(user))
          add(call.getContinuation());
    }
  }
}

void Guesses::add(Value value) {
  if (flonums.insert(value).second)
    pending.push_back(value);
}

/// Returns true if `value` is computed from fields and elements alone, and adds
/// those to `reads`.
static bool comesFromData(Value value, SmallVectorImpl<Value> &reads,
                          unsigned depth = 0) {
  constexpr unsigned maxDepth = 6;
  auto maker = value.getDefiningOp<scheme::PrimitiveOp>();
  if (!maker || depth == maxDepth)
    return false;
  if (const Arithmetic *arithmetic = getArithmetic(maker))
    return arithmetic->onFlonums &&
           llvm::all_of(maker.getArgs(), [&](Value operand) {
             return comesFromData(operand, reads, depth + 1);
           });
  reads.push_back(value);
  return llvm::is_contained({"vector-ref", "%slot", "car", "cdr", "unbox"},
                            maker.getName());
}

void Guesses::propagateBack(Value operand) {
  // A lone read needs no guess: the op that it meets converts a fixnum.
  SmallVector<Value> reads;
  if (comesFromData(operand, reads) && reads.size() > 1)
    for (Value read : reads)
      add(read);
}

void Guesses::propagate(OpOperand &use) {
  Operation *user = use.getOwner();
  unsigned index = use.getOperandNumber();
  if (const Arithmetic *arithmetic = getArithmetic(user)) {
    if (arithmetic->onFlonums && !arithmetic->isTest)
      add(user->getResult(0));
  } else if (isa<RefOp, GetOp>(user)) {
    add(user->getResult(0));
  } else if (auto set = dyn_cast<SetOp>(user)) {
    add(set.getRef());
  } else if (auto call = dyn_cast<CallOp>(user)) {
    if (LambdaOp callee = getKnownCallee(call); callee && index != 0)
      add(callee.getBody().getArgument(index - 1));
  } else if (auto jump = dyn_cast<ThrowOp>(user)) {
    auto cont = getDefinition<ContOp>(jump.getContinuation());
    add(cont ? cont.getBody()->getArgument(index - 1)
             : Value(jump.getContinuation()));
  } else if (auto check = dyn_cast<scheme::PrimitiveOp>(user)) {
    if (llvm::is_contained({"%single", "%defined"}, check.getName()))
      add(check);
  }
}

Number Guesses::getOperands(Operation *op) const {
  const Arithmetic *arithmetic = getArithmetic(op);
  if (!arithmetic)
    return Number::Unknown;
  if (llvm::any_of(op->getOperands(), [&](Value v) { return isFlonum(v); }))
    return arithmetic->onFlonums ? Number::Flonum : Number::Unknown;
  return arithmetic->onFixnums ? Number::Fixnum : Number::Unknown;
}

//===----------------------------------------------------------------------===//
// Loop
//===----------------------------------------------------------------------===//

Loop::Loop(const ClosurePlan &plan, const Guesses &guesses,
           const Abstraction &header)
    : plan(plan), guesses(guesses), header(header) {
  Operation *scope = header.op;
  if (isa<LetRecOp>(scope->getParentOp()) && isa<ContOp>(scope))
    scope = scope->getParentOp();
  else if (!isa<LambdaOp>(scope))
    return;
  for (Operation *user : header.op->getUsers()) {
    if (isa<YieldOp>(user) || !plan.contains(scope, user))
      continue;
    auto call = dyn_cast<CallOp>(user);
    bool isTailCall = call && getKnownCallee(call) == header.op &&
                      !isa<DelimitOp>(call->getParentOp()) &&
                      (!getKnownCallee(call).getDirect() ||
                       isIdentity(call.getContinuation()));
    if (isTailCall || isa<ContOp>(header.op))
      backEdges.push_back(user);
  }
}

/// Returns what `user` passes for a parameter of `target`, or null.
static Value getPassed(Operation *user, Operation *target, unsigned index) {
  if (!isa<ThrowOp, CallOp>(user) ||
      getDefinition(user->getOperand(0)) != target)
    return nullptr;
  return user->getOperand(1 + index);
}

Number Loop::getNumberAt(Value value, Operation *user, unsigned depth) const {
  if (!value || !isa<AnyType>(value.getType()))
    return Number::Unknown;
  if (Attribute literal; matchPattern(value, m_Constant(&literal))) {
    if (isa<IntegerAttr>(literal) && !isa<BoolAttr>(literal))
      return Number::Fixnum;
    return isa<FloatAttr>(literal) ? Number::Flonum : Number::Unknown;
  }
  Operation *definer = value.getDefiningOp();
  if (const Arithmetic *maker = getArithmetic(definer))
    return maker->isTest ? Number::Unknown : guesses.getOperands(definer);
  Number checked = guesses.isFlonum(value) ? Number::Flonum : Number::Fixnum;
  if (llvm::any_of(value.getUsers(), [&](Operation *other) {
        return guesses.getOperands(other) == checked &&
               plan.follows(other, user);
      }))
    return checked;

  constexpr unsigned maxJoins = 3;
  auto arg = dyn_cast<BlockArgument>(value);
  Operation *join = arg ? arg.getOwner()->getParentOp() : nullptr;
  if (!isa_and_nonnull<ContOp>(join) || isa<LetRecOp>(join->getParentOp()) ||
      depth == maxJoins)
    return Number::Unknown;
  bool agree = llvm::all_of(join->getUsers(), [&](Operation *edge) {
    return getNumberAt(getPassed(edge, join, arg.getArgNumber()), edge,
                       depth + 1) == checked;
  });
  return agree ? checked : Number::Unknown;
}

Number Loop::expect(Value input, Number onEntry) const {
  // What each turn leaves in `input`, and where.
  SmallVector<std::pair<Value, Operation *>> updates;
  auto arg = dyn_cast<BlockArgument>(input);
  if (plan.isVariable(input)) {
    for (Operation *user : input.getUsers())
      if (auto set = dyn_cast<SetOp>(user);
          set && plan.contains(header.op, set))
        updates.emplace_back(set.getValue(), set);
  } else if (arg && arg.getOwner() == &header.getBody()) {
    for (Operation *edge : backEdges)
      updates.emplace_back(getPassed(edge, header.op, arg.getArgNumber()),
                           edge);
  } else {
    for (Operation *edge : backEdges)
      updates.emplace_back(input, edge);
  }

  Number expected = Number::Unknown;
  for (auto [next, place] : updates) {
    Number number = getNumberAt(next, place);
    if (number == Number::Unknown && next == input)
      continue;
    if (number == Number::Unknown ||
        (expected != Number::Unknown && expected != number))
      return Number::Unknown;
    expected = number;
  }
  return expected == Number::Unknown ? onEntry : expected;
}
