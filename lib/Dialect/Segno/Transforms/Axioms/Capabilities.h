//===- Capabilities.h - Passing clauses down as functions -----------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_CAPABILITIES_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_CAPABILITIES_H

#include "Dialect/Segno/Transforms/Axioms/Routes.h"

namespace segno::axioms {

/// Erases the `chosen` effects, to plain shifts or else to calls. Erasure.cpp
/// has the conditions. After this, `routes` no longer holds.
void passCapabilities(mlir::ModuleOp module, Routes &routes,
                      llvm::ArrayRef<Route *> chosen, bool toShift);

/// Takes away the clauses whose regions are empty, and then the handler if it
/// has no other.
void removeEmptyClauses(HandleOp handle);

} // namespace segno::axioms

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_CAPABILITIES_H
