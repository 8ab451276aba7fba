//===- Answers.h - Which reset a shift answers ----------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_ANSWERS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_ANSWERS_H

#include "Dialect/Segno/Analysis/ScopeGraph.h"

namespace segno {

/// Returns the shifts that may meet a reset of another answer type, or none.
llvm::SmallVector<ShiftOp> findDoubtfulShifts(mlir::ModuleOp module,
                                              const ScopeGraph &graph);
/// The same for aborts.
llvm::SmallVector<AbortOp> findDoubtfulAborts(mlir::ModuleOp module,
                                              const ScopeGraph &graph);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_ANSWERS_H
