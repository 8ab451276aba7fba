//===- Scheme.h - The Scheme front end --------------------------*- C++ -*-===//

#ifndef SEGNO_FRONTEND_SCHEME_H
#define SEGNO_FRONTEND_SCHEME_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"

namespace llvm {
class SourceMgr;
} // namespace llvm

namespace segno {

/// Translates the program in the main buffer of `sourceMgr` to the `segno` and
/// `scheme` dialects, with its entry point exported as `segno_main`. Emits all
/// the program's errors as diagnostics, and then returns null.
///
/// The buffer is replaced by its text as UTF-8, and the files that the program
/// requires are added. The import recurses as deeply as the source is nested,
/// so call it from `runOnLargeStack`.
mlir::OwningOpRef<mlir::ModuleOp> importScheme(llvm::SourceMgr &sourceMgr,
                                               mlir::MLIRContext *context);

/// Adds `--import-scheme` to `mlir-translate`.
void registerSchemeTranslation();

} // namespace segno

#endif // SEGNO_FRONTEND_SCHEME_H
