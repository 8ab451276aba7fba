//===- Loop.h - Which numbers a loop can count on -------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_LOOP_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_LOOP_H

#include "Conversion/SegnoToLLVM/Registers.h"

namespace segno {

/// A label in a letrec, or code that jumps to its own start.
class Loop {
public:
  Loop(const ModuleEmitter &module, mlir::Operation *header);

  explicit operator bool() const { return !backEdges.empty(); }

  /// Returns what `input` will be each later time round, as long as the guesses
  /// hold. The loop then checks it once, on entry.
  Number expect(mlir::Value input, Number onEntry) const;

private:
  /// Values, each with the op that passes or stores it.
  using Sources = llvm::SmallVector<std::pair<mlir::Value, mlir::Operation *>>;

  /// What the loop stores in a variable.
  Sources findUpdates(mlir::Value variable) const;
  /// What a join's parameter, or a variable's content, may be.
  Sources findSources(mlir::Value value) const;
  Number getNumberAt(mlir::Value value, mlir::Operation *user,
                     unsigned depth = 0) const;

  const ModuleEmitter &module;
  mlir::Operation *header;
  llvm::SmallVector<mlir::Operation *> backEdges;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_LOOP_H
