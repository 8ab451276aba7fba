//===- Boundary.h - What a delimiter lets through -------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_BOUNDARY_H
#define SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_BOUNDARY_H

#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"

namespace segno {

/// What stands between a computation and the one around it.
struct Boundary {
  enum Kind : uint8_t {
    Nothing,
    /// An untagged reset of `level`.
    Reset,
    Reset0,
    /// The inner one is the body of a shift0 or control0.
    Removal,
    /// The inner one is a call that undoes such a removal.
    Return,
    /// The delimiter of a form, which no operator passes.
    Form,
  };
  /// A set of effects and constant tags, with a bit for each.
  using Keys = uint32_t;

  Kind kind = Nothing;
  unsigned level = 1;
  /// The operators that a handler or a tagged reset here certainly stops.
  Keys stops = 0;
  /// The inner one may run outside some of the delimiters around the outer one,
  /// so none of those is sure to stop its operators.
  bool skipsDelimiters = false;

  static Boundary of(ResetOp reset);
  static Boundary of(ShiftOp shift);

  /// What is seen of `inner` from outside.
  Reach filter(Reach inner) const;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_BOUNDARY_H
