//===- Speculation.h - Which kind of number to expect ---------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SPECULATION_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SPECULATION_H

#include "Conversion/SegnoToLLVM/Closures.h"

namespace segno {

enum class Number : uint8_t { Unknown, Fixnum, Flonum };

/// Expects flonums wherever an inexact literal or conversion can flow through
/// arithmetic, variables and known calls, and in data that is read only to meet
/// one. Expects fixnums everywhere else.
class Guesses {
public:
  explicit Guesses(mlir::ModuleOp module);

  bool hasFlonums() const { return !flonums.empty(); }
  bool isFlonum(mlir::Value value) const { return flonums.contains(value); }

  /// Returns what the fast copy of `op` works on, or Unknown if it has none.
  Number getOperands(mlir::Operation *op) const;

private:
  void propagate(mlir::OpOperand &use);
  /// Guesses that an operand of flonum arithmetic is a flonum too.
  void propagateBack(mlir::Value operand);
  void add(mlir::Value value);

  /// Holds a cell or a continuation for what it is given.
  llvm::DenseSet<mlir::Value> flonums;
  llvm::SmallVector<mlir::Value> pending;
};

/// A continuation in a letrec, or a function that jumps to its own start.
class Loop {
public:
  Loop(const ClosurePlan &plan, const Guesses &guesses,
       const Abstraction &header);

  explicit operator bool() const { return !backEdges.empty(); }

  /// Returns what `input` will be on each later turn, as long as the guesses
  /// hold. The loop then checks it once, on entry.
  Number expect(mlir::Value input, Number onEntry) const;

private:
  Number getNumberAt(mlir::Value value, mlir::Operation *user,
                     unsigned depth = 0) const;

  const ClosurePlan &plan;
  const Guesses &guesses;
  const Abstraction &header;
  llvm::SmallVector<mlir::Operation *> backEdges;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SPECULATION_H
