//===- Operators.h - Operators in terms of plain shift --------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H

#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Rewrites an abort, or a dynamically typed callcc, that can only meet a plain
/// delimiter.
void deriveFromShift(mlir::Operation *op);

/// The steps that replace a dynamically typed operator by `S c. M`, a plain
/// shift. Its `c` is the *segment*: the context up to the nearest plain reset.
class OperatorRewriter {
public:
  explicit OperatorRewriter(mlir::Operation *op)
      : op(op), b(op->getLoc(), op), any(b.getType<AnyType>()) {}

protected:
  mlir::Value apply(mlir::Value callee, mlir::Value argument);

  /// Starts a shift, and goes on in its body. Returns what it binds.
  mlir::Value openSegment();
  /// Ends the shift that is open, and returns its result.
  mlir::Value closeSegment(mlir::Value answer);

  /// Moves the op's body here, and returns its result.
  mlir::Value runBody();

  /// Replaces the op's `k`. A call with one value becomes `emitResume` itself,
  /// and the other uses share a procedure. If it `isPrimitive`, a program can
  /// tell that procedure from a lambda.
  void
  bindContinuation(bool isPrimitive,
                   llvm::function_ref<mlir::Value(mlir::Value)> emitResume);

  void replaceBy(mlir::Value result);
  void finish(mlir::Value answer) { replaceBy(closeSegment(answer)); }

  mlir::Operation *op;
  mlir::ImplicitLocOpBuilder b;
  mlir::Type any;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_OPERATORS_H
