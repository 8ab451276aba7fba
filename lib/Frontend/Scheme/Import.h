//===- Import.h - Importing Scheme with the driver's flags ------*- C++ -*-===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_IMPORT_H
#define SEGNO_LIB_FRONTEND_SCHEME_IMPORT_H

#include "segno/Frontend/Scheme.h"
#include "llvm/Support/Error.h"

namespace segno::frontend {

struct ImportOptions {
  /// The system whose meaning a script has, as `--scheme` names it. If this is
  /// empty, the script's imports decide.
  llvm::StringRef system;
  /// If there is one, the program runs the submodule `test` in place of `main`,
  /// and adds a letter to this file for each test: `P` if it passes, else `F`.
  llvm::StringRef testLog = "";
};

/// `importScheme`, with options.
mlir::OwningOpRef<mlir::ModuleOp>
importWithOptions(llvm::SourceMgr &sourceMgr, mlir::MLIRContext *context,
                  const ImportOptions &options);

/// Fails, with the names to choose from, unless `system` is one or is empty.
llvm::Error checkSystem(llvm::StringRef system);

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_IMPORT_H
