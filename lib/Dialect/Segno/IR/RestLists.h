//===- RestLists.h - What a rest parameter holds --------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_IR_RESTLISTS_H
#define SEGNO_LIB_DIALECT_SEGNO_IR_RESTLISTS_H

#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectInterface.h"

namespace segno {

/// Implemented by the dialect that has lists, so that the control passes can
/// inline a lambda with a rest parameter, and make one of a continuation.
struct RestListInterface : mlir::DialectInterface::Base<RestListInterface> {
  explicit RestListInterface(mlir::Dialect *dialect) : Base(dialect) {}

  virtual mlir::Value buildList(mlir::OpBuilder &builder, mlir::Location loc,
                                mlir::ValueRange elements) const = 0;

  /// Makes one value of the list of arguments that a continuation was given.
  virtual mlir::Value packArguments(mlir::OpBuilder &builder,
                                    mlir::Location loc,
                                    mlir::Value list) const = 0;

  /// Lets a program tell `procedure`, which stands for a continuation, from a
  /// lambda.
  virtual void markAsContinuation(mlir::Operation *procedure) const = 0;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_IR_RESTLISTS_H
