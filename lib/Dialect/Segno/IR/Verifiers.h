//===- Verifiers.h - Checks that several ops share ------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_IR_VERIFIERS_H
#define SEGNO_LIB_DIALECT_SEGNO_IR_VERIFIERS_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Checks that `actual` is `expected`. `what` names the values in the error.
mlir::LogicalResult verifyTypes(mlir::Operation *op, llvm::StringRef what,
                                mlir::TypeRange actual,
                                mlir::TypeRange expected);

/// Checks an application, in either style.
mlir::LogicalResult verifyApplication(mlir::Operation *op, mlir::Type callee,
                                      mlir::TypeRange args,
                                      mlir::TypeRange results, bool spread);

/// Checks that the region leaves only by a `segno.yield` of these types.
mlir::LogicalResult verifyDirectBody(mlir::Region &body, mlir::TypeRange types);

/// Checks that the region is one block, and that it ends as a CCS term.
mlir::LogicalResult verifyTerm(mlir::Region &body);

/// Checks the grammar of CCS from a function or delimiter down to the next.
mlir::LogicalResult verifyScope(mlir::Operation *root);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_IR_VERIFIERS_H
