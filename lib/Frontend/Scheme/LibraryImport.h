//===- LibraryImport.h - Library procedures for any module ------*- C++ -*-===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_LIBRARYIMPORT_H
#define SEGNO_LIB_FRONTEND_SCHEME_LIBRARYIMPORT_H

#include "mlir/IR/BuiltinOps.h"

namespace segno::frontend {

/// Adds the named procedures of the Scheme library, and all that they reach, to
/// `module` as static functions, and returns their values. They may reach
/// constants, but no variable that needs initialising.
mlir::FailureOr<llvm::SmallVector<mlir::Value>>
importLibraryProcedures(mlir::ModuleOp module,
                        llvm::ArrayRef<llvm::StringRef> names);

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_LIBRARYIMPORT_H
