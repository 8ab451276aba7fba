//===- Operators.h - Each operator in terms of plain shift ----------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Rewrites a dynamically typed reset, shift, callcc or abort. One that
/// `isFramed` works on the list of frames.
void lowerOperator(mlir::Operation *op, bool isFramed);

/// Calls a procedure of the control library. A `segno.free` stands for it until
/// it is linked.
mlir::Value callLibrary(mlir::ImplicitLocOpBuilder &builder,
                        llvm::StringRef name, mlir::ValueRange arguments);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H
