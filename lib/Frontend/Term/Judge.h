//===- Judge.h - Checks each rewrite of a term ----------------------------===//

#ifndef SEGNO_LIB_FRONTEND_TERM_JUDGE_H
#define SEGNO_LIB_FRONTEND_TERM_JUDGE_H

#include "Dialect/Segno/Transforms/Axioms/TermJudge.h"

namespace segno {

/// Exports the term after each rewrite, and compares the two CPS images.
struct EquivalenceJudge : TermJudge {
  using TermJudge::TermJudge;
  Check watch(mlir::ModuleOp module) const override;
};

} // namespace segno

#endif // SEGNO_LIB_FRONTEND_TERM_JUDGE_H
