//===- Exits.h - How a body ends ------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_FRAMES_EXITS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_FRAMES_EXITS_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// A place where a body gives its results.
struct Exit {
  mlir::Operation *yield;
  /// The call whose results those are, or null.
  ApplyOp tailCall;

  bool resumes(mlir::Value k) const {
    ApplyOp call = tailCall;
    return call && call.getCallee() == k;
  }
};

/// Looks into an `scf.if` or a let that stands last.
llvm::SmallVector<Exit> findExits(mlir::Region &body);

/// Returns true if `k` is only ever applied last, and the body makes no other
/// tail call. Such a body can run in place of the operation.
bool onlyResumesLast(mlir::Region &body, mlir::Value k);

/// Makes the body give values of `types`: at each exit, what `rewrite` returns.
/// That is called once the exit's own yield has no operands, with those that it
/// had.
void retypeExits(
    mlir::Region &body, mlir::TypeRange types,
    llvm::function_ref<llvm::SmallVector<mlir::Value>(Exit, mlir::ValueRange)>
        rewrite);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_FRAMES_EXITS_H
