//===- Term.h - Terms in the papers' notation -----------------------------===//

#ifndef SEGNO_FRONTEND_TERM_H
#define SEGNO_FRONTEND_TERM_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"
#include "llvm/Support/SourceMgr.h"

namespace segno {

/// Makes the closed term in the main buffer of `sources` into a program that
/// prints its value. Returns null after printing an error.
mlir::OwningOpRef<mlir::ModuleOp> importTermProgram(llvm::SourceMgr &sources,
                                                    mlir::MLIRContext *context);

/// Registers `--import-term` and `--export-term` for the command line.
void registerTermTranslations();

} // namespace segno

#endif // SEGNO_FRONTEND_TERM_H
