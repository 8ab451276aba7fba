//===- Emitter.h - From the core language to MLIR ---------------*- C++ -*-===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_EMITTER_EMITTER_H
#define SEGNO_LIB_FRONTEND_SCHEME_EMITTER_EMITTER_H

#include "Frontend/Scheme/Emitter/Core.h"
#include "Frontend/Scheme/Reader/Sources.h"

namespace segno::frontend {

/// Adds a scheduled program to `module`, and exports it as `segno_main`.
void emitProgram(const Expr *program, mlir::ModuleOp module, Sources &sources);

/// Adds the procedures of a scheduled program to `module`, and returns the
/// values of `roots`. Fails if the program has a variable to initialise.
mlir::FailureOr<llvm::SmallVector<mlir::Value>>
emitProcedures(const Expr *program, ArrayRef<Variable *> roots,
               mlir::ModuleOp module, Sources &sources);

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_EMITTER_EMITTER_H
