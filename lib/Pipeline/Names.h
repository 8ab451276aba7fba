//===- Names.h - Keeping a client's names from meaning anything -----------===//

#ifndef SEGNO_LIB_PIPELINE_NAMES_H
#define SEGNO_LIB_PIPELINE_NAMES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace segno {

/// Renames the definitions that have a reserved name and that no other object
/// can name. In a whole program, the public ones are such too.
void renameReservedSymbols(mlir::ModuleOp module, bool isWholeProgram);

/// The same as a pass, for a module that may be one of several.
std::unique_ptr<mlir::Pass> createRenameReservedSymbols();

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_NAMES_H
