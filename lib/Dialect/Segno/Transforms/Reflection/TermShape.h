//===- TermShape.h - Reading a block as a term ----------------------------===//
//
// A value stands for itself wherever it is used, so its op may stand anywhere.
// The other ops of a block are its computations, and their order is the term's.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_TERMSHAPE_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_TERMSHAPE_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Returns true for the ops that are not computations: values, and the
/// continuations of CCS.
inline bool standsForItself(mlir::Operation *op) {
  return mlir::isa<LambdaOp, ShifterOp, FreeOp, ContOp, IdentityOp>(op) ||
         op->hasTrait<mlir::OpTrait::ConstantLike>();
}

/// Returns the last computation before `op` in its block, or null.
inline mlir::Operation *getPreviousComputation(mlir::Operation *op) {
  do
    op = op->getPrevNode();
  while (op && standsForItself(op));
  return op;
}

/// Returns true if `op` is the last computation of its block, and nothing is
/// done with its results but to hand them to the terminator as `values`.
inline bool isPassedOn(mlir::Operation *op, mlir::ValueRange values) {
  return llvm::equal(op->getResults(), values) &&
         llvm::all_of(values, [](mlir::Value v) { return v.hasOneUse(); }) &&
         getPreviousComputation(&op->getBlock()->back()) == op;
}

/// Returns the P of a direct-style block that ends in `P` and not in a value,
/// or null. A `segno.let` is never one: it is `let x = M in x`.
inline mlir::Operation *getTail(mlir::Operation *yield) {
  mlir::Operation *last = getPreviousComputation(yield);
  bool isTail =
      last && !mlir::isa<LetOp>(last) && isPassedOn(last, yield->getOperands());
  return isTail ? last : nullptr;
}

/// Returns the primitive of a term `K (V + W)`, or null. A continuation that is
/// defined after the primitive is in the scope of its result, as in
/// `(λx. K x) (V + W)`.
inline mlir::Operation *getTail(ThrowOp op) {
  mlir::Operation *last = getPreviousComputation(op);
  if (!last || !isPassedOn(last, op.getArgs()))
    return nullptr;
  auto k = op.getContinuation().getDefiningOp<ContOp>();
  for (mlir::Operation *next = last; next; next = next->getNextNode())
    if (next == k)
      return nullptr;
  return last;
}

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_REFLECTION_TERMSHAPE_H
