//===- DebugInfo.h - Line tables, and the scopes of a front end -----------===//

#ifndef SEGNO_LIB_PIPELINE_DEBUGINFO_H
#define SEGNO_LIB_PIPELINE_DEBUGINFO_H

#include "mlir/Pass/PassManager.h"

namespace segno {

/// Fits the debug information that a front end brought to the functions of a
/// module in the LLVM dialect. With `lineTables`, makes some for the others.
void populateDebugInfo(mlir::OpPassManager &pm, bool lineTables);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_DEBUGINFO_H
