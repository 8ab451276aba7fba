//===- Reach.cpp - The control operators that a computation can reach -----===//

#include "Dialect/Segno/Analysis/Boundary.h"
#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace segno;

/// A shift above this level has no bit, and counts as tagged.
static constexpr unsigned maxLevel = 16;
static constexpr uint32_t oneRemoval = 1U << 24, manyRemovals = 1U << 31;

Boundary Boundary::of(ResetOp reset) {
  if (reset.getTag())
    return {};
  if (reset.getForm())
    return {Form};
  return {reset.getZero() ? Reset0 : Reset, reset.getLevel()};
}

Boundary Boundary::of(ShiftOp shift) {
  Boundary boundary = {Reach::of(shift).has(Reach::Shift0) ? Removal : Nothing};
  boundary.skipsDelimiters = true;
  return boundary;
}

Reach Reach::of(CallCCOp callcc) { return callcc.isPlain() ? CallCC : Tagged; }

Reach Reach::of(ShiftOp shift) {
  ShiftKind kind = shift.getKind();
  unsigned level = shift.getLevel();
  if (shift.getTag() || kind == ShiftKind::Segment || level > maxLevel) {
    Reach far = kind == ShiftKind::Segment ? Segment : Tagged;
    return shift.getResumption().use_empty() ? far : far | Reach(Control);
  }
  switch (kind) {
  case ShiftKind::Shift0:
    return oneRemoval;
  case ShiftKind::Control:
    return Control;
  case ShiftKind::Control0:
    return oneRemoval | Control;
  default:
    return 1U << (level - 1);
  }
}

Reach Reach::levelsFrom(unsigned level) {
  assert(level >= 1 && "levels count from 1");
  return level > maxLevel ? 0 : (Shift | Levels) & (~0U << (level - 1));
}

Reach Boundary::filter(Reach inner) const {
  uint32_t removals = inner.kinds & Reach::Shift0;
  uint32_t rest = inner.kinds & ~Reach::Shift0, many = removals & manyRemovals;
  if (kind == Form)
    return {};
  if (kind == Removal)
    return rest | (removals << 1) | many;
  if (kind == Return)
    return rest;
  // The body of an operator is part of this set, and may run outside.
  if (kind == Nothing || inner.has(Reach::Tagged | Reach::Segment))
    return inner;
  if (kind == Reset0 && removals != 0)
    return rest | ((removals >> 1) & Reach::Shift0) | many;
  return inner.kinds & Reach::levelsFrom(level + 1).kinds;
}

std::string Reach::str() const {
  static constexpr std::pair<Kind, StringLiteral> names[] = {
      {Shift, "shift"},   {Levels, "levels"},   {CallCC, "callcc"},
      {Abort, "abort"},   {Shift0, "shift0"},   {Control, "control"},
      {Tagged, "tagged"}, {Segment, "segment"}, {Frame, "frame"}};
  SmallVector<StringRef> present;
  for (auto [kind, name] : names)
    if (has(kind))
      present.push_back(name);
  return present.empty() ? "none" : llvm::join(present, ", ");
}
