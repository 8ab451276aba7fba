//===- Values.h - What a value of CCS stands for --------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_UTILS_VALUES_H
#define SEGNO_LIB_DIALECT_SEGNO_UTILS_VALUES_H

#include "Dialect/Segno/Utils/Positions.h"
#include "segno/Dialect/Segno/IR/Segno.h"
#include "llvm/ADT/SetVector.h"

namespace segno {

using ValueSet = llvm::SmallSetVector<mlir::Value, 8>;

/// Names a member of a letrec the same inside it and outside.
mlir::Value getCanonical(mlir::Value value);

/// Returns true for the identity, and for the continuation of a direct lambda.
bool isIdentity(mlir::Value continuation);

/// Returns true if the value is the same throughout a run, and so needs no
/// room.
bool isStatic(mlir::Value value);

/// Returns the lambda that `call` enters without any check, or null.
LambdaOp getKnownCallee(CallOp call);

using FreeValues =
    llvm::DenseMap<mlir::Operation *, llvm::SmallVector<mlir::Value, 0>>;

/// For each op under `root` that `binds` accepts, finds the values from outside
/// it that its regions use. They are canonical, and not static. It takes one
/// walk, where `mlir::getUsedValuesDefinedAbove` would take one for each op.
FreeValues findFreeValues(mlir::Operation *root, const Positions &positions,
                          llvm::function_ref<bool(mlir::Operation *)> binds);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_UTILS_VALUES_H
