//===- Loop.cpp - Which numbers a loop can count on -----------------------===//
//
// These are guesses. A wrong one costs time, and never changes a result.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Loop.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using Guess = Language::Guess;

Loop::Loop(const ModuleEmitter &module, Operation *header)
    : module(module), header(header) {
  const Liveness &liveness = module.liveness;
  Operation *group = header->getParentOp();
  if (isa<ContOp>(header) && !isa<LetRecOp>(group))
    return;
  for (Operation *user : header->getUsers())
    if (isa<ContOp>(header)
            ? !isa<YieldOp>(user) && liveness.positions.contains(group, user)
            : liveness.isSelfJump(user))
      backEdges.push_back(user);
}

/// Returns what `edge` passes for `parameter`, or null if it is a return.
static Value getPassed(Operation *edge, BlockArgument parameter) {
  if (isa<ThrowOp>(edge))
    return edge->getOperand(1 + parameter.getArgNumber());
  auto enter = dyn_cast<EnterOp>(edge);
  if (!enter || enter.getTarget().getBody() != parameter.getOwner())
    return nullptr;
  // The arguments end both lists, and the captures stay as they are.
  CodeOp code = enter.getTarget();
  unsigned first = code.getCaptureCount() + code.getBoxed();
  if (parameter.getArgNumber() < first)
    return parameter;
  return edge->getOperand(1 + enter.getEnvironment().size() +
                          parameter.getArgNumber() - first);
}

static Number getNumber(Guess::Kind kind) {
  if (kind == Guess::None)
    return Number::Unknown;
  return kind == Guess::Fixnums ? Number::Fixnum : Number::Flonum;
}

Number Loop::getNumberAt(Value value, Operation *user, unsigned depth) const {
  if (!value || !isa<AnyType>(value.getType()))
    return Number::Unknown;
  if (Attribute literal; matchPattern(value, m_Constant(&literal))) {
    if (isa<IntegerAttr>(literal) && !isa<BoolAttr>(literal))
      return Number::Fixnum;
    return isa<FloatAttr>(literal) ? Number::Flonum : Number::Unknown;
  }
  if (Guess maker = module.getGuess(value.getDefiningOp()); maker.kind)
    return maker.isPredicate ? Number::Unknown : getNumber(maker.kind);
  for (OpOperand &use : value.getUses()) {
    Guess check = module.getGuess(use.getOwner());
    if ((check.kind == Guess::Fixnums ||
         (check.kind &&
          (check.flonumOperands >> use.getOperandNumber() & 1))) &&
        module.liveness.positions.follows(use.getOwner(), user))
      return getNumber(check.kind);
  }

  constexpr unsigned maxDepth = 3;
  if (depth == maxDepth)
    return Number::Unknown;
  Number agreed = Number::Unknown;
  for (auto [source, place] : findSources(value)) {
    Number number = getNumberAt(source, place, depth + 1);
    if (number == Number::Unknown ||
        (agreed != Number::Unknown && agreed != number))
      return Number::Unknown;
    agreed = number;
  }
  return agreed;
}

Loop::Sources Loop::findUpdates(Value variable) const {
  Sources updates;
  for (Operation *user : variable.getUsers())
    if (auto set = dyn_cast<SetOp>(user);
        set && module.liveness.positions.contains(header, set))
      updates.emplace_back(set.getValue(), set);
  return updates;
}

Loop::Sources Loop::findSources(Value value) const {
  if (auto get = value.getDefiningOp<GetOp>();
      get && module.liveness.isVariable(get.getRef()))
    return findUpdates(get.getRef());
  Sources sources;
  auto arg = dyn_cast<BlockArgument>(value);
  Operation *join = arg ? arg.getOwner()->getParentOp() : nullptr;
  if (isa_and_nonnull<ContOp>(join) && !isa<LetRecOp>(join->getParentOp()))
    for (Operation *edge : join->getUsers())
      sources.emplace_back(getPassed(edge, arg), edge);
  return sources;
}

Number Loop::expect(Value input, Number onEntry) const {
  // What each time round leaves in `input`, and where.
  Sources updates;
  auto arg = dyn_cast<BlockArgument>(input);
  if (module.liveness.isVariable(input)) {
    updates = findUpdates(input);
  } else {
    bool isParameter = arg && arg.getOwner()->getParentOp() == header;
    for (Operation *edge : backEdges)
      updates.emplace_back(isParameter ? getPassed(edge, arg) : input, edge);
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
