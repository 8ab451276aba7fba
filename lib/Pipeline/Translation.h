//===- Translation.h - From the LLVM dialect to LLVM IR -------------------===//

#ifndef SEGNO_LIB_PIPELINE_TRANSLATION_H
#define SEGNO_LIB_PIPELINE_TRANSLATION_H

#include "mlir/IR/BuiltinOps.h"
#include "llvm/IR/Module.h"

namespace segno {

/// Lets the translation honour the `segno.` attributes of LLVM ops.
void registerTranslation(mlir::DialectRegistry &registry);

/// Gives each piece of inline assembly a number, which LLVM's messages repeat.
/// Returns the locations by number. Number 0 stands for the module.
llvm::SmallVector<mlir::Location> prepareInlineAssembly(mlir::ModuleOp module);

/// Reports two definitions of one symbol, which the translation would confuse,
/// and a public name that no object can hold.
mlir::LogicalResult checkSymbols(mlir::ModuleOp module);

/// Reports what LLVM's passes assume to be absent, at its place in `source`.
mlir::LogicalResult checkTranslation(llvm::Module &module,
                                     mlir::ModuleOp source,
                                     llvm::ArrayRef<mlir::Location> assembly);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_TRANSLATION_H
