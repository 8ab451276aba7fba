//===- LiftFunctions.h - From upstream dialects to λcS --------------------===//

#ifndef SEGNO_LIB_CONVERSION_FUNCTOSEGNO_LIFTFUNCTIONS_H
#define SEGNO_LIB_CONVERSION_FUNCTOSEGNO_LIFTFUNCTIONS_H

#include "mlir/IR/BuiltinOps.h"

namespace segno {

/// Makes a static `segno.lambda` of each `func.func` that uses control or a
/// collected value. Afterwards control stands only in the regions of segno ops
/// and of `scf.if`, and no stack allocation is live across it. Does nothing the
/// second time.
///
/// A pass that calls this calls `getLiftedDialects` in `getDependentDialects`.
mlir::LogicalResult liftControlFunctions(mlir::ModuleOp module);

/// Adds the dialects whose ops `liftControlFunctions` creates.
void getLiftedDialects(mlir::DialectRegistry &registry);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_FUNCTOSEGNO_LIFTFUNCTIONS_H
