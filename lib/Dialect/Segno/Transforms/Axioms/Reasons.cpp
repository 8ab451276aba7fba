//===- Reasons.cpp - Why a capture is left --------------------------------===//

#include "Dialect/Segno/Transforms/Axioms/Patterns.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

/// Returns the nearest op around `op` that is no branch.
static Operation *getScope(Operation *op) {
  do
    op = op->getParentOp();
  while (isa<scf::IfOp>(op));
  return op;
}

/// Why no elim axiom removes `shift`.
static StringRef explainBody(ShiftOp shift, Facts &facts) {
  Value k = shift.getResumption();
  if (k.use_empty())
    return "it drops its continuation";
  if (!llvm::all_of(k.getUses(), getCall))
    return "its continuation is used as a value";
  if (llvm::any_of(k.getUsers(),
                   [&](Operation *call) { return getScope(call) != shift; }))
    return "its continuation is called from inside a function or a delimiter";
  if (!llvm::all_of(k.getUsers(),
                    [&](Operation *call) { return endsBodyOf(call, shift); }))
    return "its continuation is called other than in tail position";
  StringRef obstacle = getElimObstacle(shift, facts);
  return obstacle.empty() ? "its body may capture, or resume with no value or "
                            "with several"
                          : obstacle;
}

/// Why no lift axiom removes `shift`.
static StringRef explainContext(ShiftOp shift, Facts &facts) {
  auto reset = dyn_cast<ResetOp>(getScope(shift));
  if (!reset || reset.getTag() != shift.getTag() ||
      reset.getLevel() < shift.getLevel())
    return "its delimiter is not in sight";
  if (!facts.bindsPlainFunction(shift))
    return "the program may ask what the continuation is";
  return "what comes before it under its delimiter may capture too";
}

static StringRef explain(CallCCOp callcc, Facts &facts) {
  Value k = callcc.getBody().getArgument(0);
  if (facts.mayFail(callcc))
    return "it may have no delimiter, which is an error";
  if (!llvm::all_of(k.getUses(), getCall))
    return "its continuation is used as a value";
  if (StringRef obstacle = getReturnObstacle(callcc, facts); !obstacle.empty())
    return obstacle;
  if (llvm::any_of(k.getUsers(), [&](Operation *jump) {
        return !passesExactly(cast<ApplyOp>(jump), callcc.getNumResults());
      }))
    return "a jump passes no value or several";
  return "a jump comes from inside a delimiter, or a function that is not a "
         "loop";
}

std::string axioms::explainCapture(Operation *capture, Facts &facts) {
  if (auto callcc = dyn_cast<CallCCOp>(capture))
    return ((callcc.isPlain() ? "call/cc stays: " : "call/ec stays: ") +
            explain(callcc, facts))
        .str();
  if (isa<AbortOp>(capture))
    return "abort stays: no delimiter that takes it is in sight";
  auto shift = cast<ShiftOp>(capture);
  if (shift.getKind() == ShiftKind::Segment)
    return "a capture stays: it makes or leaves a handler, parameter, winder "
           "or prompt, which no axiom covers";
  std::string text = (stringifyShiftKind(shift.getKind()) + " stays: ").str();
  return (text + explainBody(shift, facts) + ", and " +
          explainContext(shift, facts))
      .str();
}
