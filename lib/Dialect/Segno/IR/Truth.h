//===- Truth.h - A dynamic value that can be tested for -------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_IR_TRUTH_H
#define SEGNO_LIB_DIALECT_SEGNO_IR_TRUTH_H

#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectInterface.h"

namespace segno {

/// Implemented by the dialect of a dynamic language, so that the control passes
/// can pass "no function" as a `!segno.any`. The dialect also promises that its
/// ops mean the same once their block is split into functions, and must have a
/// `RestListInterface` too.
struct TruthInterface : mlir::DialectInterface::Base<TruthInterface> {
  explicit TruthInterface(mlir::Dialect *dialect) : Base(dialect) {}

  virtual mlir::Value buildFalse(mlir::OpBuilder &builder,
                                 mlir::Location loc) const = 0;
  /// Returns an `i1` that is false for `buildFalse`, and true for a function.
  virtual mlir::Value buildTest(mlir::OpBuilder &builder, mlir::Location loc,
                                mlir::Value value) const = 0;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_IR_TRUTH_H
