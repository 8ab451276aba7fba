//===- Speculation.cpp - Which values a loop should expect ----------------===//
//
// These are guesses. A wrong one costs time, and never changes a result.
//
//===----------------------------------------------------------------------===//

#include "Conversion/Speculation.h"
#include "Conversion/Primitives.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;

Loop::Loop(const ClosurePlan &plan, const Abstraction &header)
    : plan(plan), header(header) {
  if (isa<DelimitOp>(header.op))
    return;
  Operation *scope = header.op;
  if (isa<ContOp>(scope) && isa<LetRecOp>(scope->getParentOp()))
    scope = scope->getParentOp();
  for (OpOperand &use : header.op->getUses()) {
    Operation *user = use.getOwner();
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

bool Loop::isFixnumAt(Value value, Operation *user, unsigned depth) const {
  if (!value || !isa<AnyType>(value.getType()))
    return false;
  if (IntegerAttr literal; matchPattern(value, m_Constant(&literal)))
    return !isa<BoolAttr>(literal);
  if (const FixnumCase *maker = getFixnumCase(value.getDefiningOp()))
    return maker->givesFixnum;
  if (llvm::any_of(value.getUsers(), [&](Operation *other) {
        return getFixnumCase(other) && plan.follows(other, user);
      }))
    return true;

  constexpr unsigned maxJoins = 3;
  auto arg = dyn_cast<BlockArgument>(value);
  Operation *join = arg ? arg.getOwner()->getParentOp() : nullptr;
  if (!isa_and_nonnull<ContOp>(join) || isa<LetRecOp>(join->getParentOp()) ||
      depth == maxJoins)
    return false;
  return llvm::all_of(join->getUsers(), [&](Operation *edge) {
    return isFixnumAt(getPassed(edge, join, arg.getArgNumber()), edge,
                      depth + 1);
  });
}

bool Loop::expectsFixnum(Value input, bool isFixnumOnEntry) const {
  bool hasEvidence = isFixnumOnEntry;
  if (plan.isVariable(input)) {
    for (Operation *user : input.getUsers()) {
      auto set = dyn_cast<SetOp>(user);
      if (!set || !plan.contains(header.op, set))
        continue;
      if (!isFixnumAt(set.getValue(), set))
        return false;
      hasEvidence = true;
    }
    return hasEvidence;
  }

  auto arg = dyn_cast<BlockArgument>(input);
  bool isParameter = arg && arg.getOwner() == &header.getBody();
  for (Operation *edge : backEdges) {
    Value next =
        isParameter ? getPassed(edge, header.op, arg.getArgNumber()) : input;
    if (isFixnumAt(next, edge))
      hasEvidence = true;
    else if (next != input)
      return false;
  }
  return hasEvidence;
}
