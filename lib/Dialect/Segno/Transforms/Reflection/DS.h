//===- DS.h - The way back to direct style --------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_DS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_DS_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Translates each function of CCS that `root` is or holds, in place. Their
/// continuations must be second class, as the grammar of CCS has them.
void translateToDirectStyle(mlir::Operation *root);

/// Makes every continuation second class again, by capturing it with `S`.
mlir::LogicalResult uncontract(mlir::ModuleOp module);

/// Replaces `λy. N` by the function `λy k. k N•`, whose results are `answer`.
void replaceByFunction(ContOp cont, ContType answer);

/// Returns true for a function of CCS whose type a `func.func` can have.
bool hasPlainSignature(LambdaOp lambda);

/// Makes the local functions of the static function `root` static too, if they
/// need no closures.
void liftLocalFunctions(LambdaOp root);

/// Returns the static functions of CCS that need nothing of the runtime. They
/// call no other function of CCS than one another, and are only ever called or
/// exported, the latter at most once.
llvm::SmallVector<LambdaOp> findPlainFunctions(mlir::ModuleOp module);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_DS_H
