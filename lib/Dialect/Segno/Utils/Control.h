//===- Control.h - Small operations on the control ops --------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_UTILS_CONTROL_H
#define SEGNO_LIB_DIALECT_SEGNO_UTILS_CONTROL_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Returns true for a collected type, and for one that mentions it, such as a
/// memref of continuations or a signature.
bool mentionsManaged(mlir::Type type);

/// Returns true for a module that is a term of a calculus, not a program. Its
/// context has every delimiter that it needs, and cannot inspect a function.
bool isTerm(mlir::Operation *module);

/// Returns true if the only operators in `module` are those of λcS, so that
/// nothing can reach past the nearest delimiter.
bool hasOnlyPlainControl(mlir::ModuleOp module);

/// Replaces S by λw. shift k. w k.
void expandShifter(ShifterOp shifter);

/// Returns true if the call enters `lambda` with the right number of arguments.
bool fits(CallOp call, LambdaOp lambda);

/// Replaces the CCS term `op` by `k (op•)`.
DelimitOp wrapInDelimiter(mlir::Operation *op, mlir::Value k);

/// (η.let)  λx. K x  →  K
///
/// Returns true if it applies, and then leaves `cont` unused. A continuation
/// that only forwards would keep a call from being a tail call.
bool reduceEtaLet(ContOp cont);
bool isEtaLetRedex(ContOp cont);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_UTILS_CONTROL_H
