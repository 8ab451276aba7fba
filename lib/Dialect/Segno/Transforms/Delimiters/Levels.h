//===- Levels.h - The CPS hierarchy by iterated translation ---------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LEVELS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LEVELS_H

#include "mlir/Pass/PassManager.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Adds the passes that translate one level away.
void populateLevelTranslation(mlir::OpPassManager &pm);

/// Leaves only plain shifts and resets in a module that has no other operators
/// than shifts of two levels, where it can. Otherwise the module still means
/// what it did. `translate` must run `populateLevelTranslation` on its operand,
/// which is nested in `module`.
mlir::LogicalResult flattenLevels(
    mlir::ModuleOp module,
    llvm::function_ref<mlir::LogicalResult(mlir::ModuleOp)> translate);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LEVELS_H
