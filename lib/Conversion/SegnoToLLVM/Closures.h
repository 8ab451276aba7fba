//===- Closures.h - How each function and continuation is held ------------===//
//
// Closure conversion, as a plan for the emitter to follow. An abstraction is a
// `segno.lambda`, a `segno.cont`, or the body of a `segno.delimit`.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_CLOSURES_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_CLOSURES_H

#include "Dialect/Segno/Utils/Values.h"

namespace segno {

enum class Representation : uint8_t {
  /// A label in the native function that defines it.
  Block,
  /// A native function that takes its captures as arguments. If it escapes, an
  /// object is made at that place, or is static for want of captures.
  Lifted,
  /// An object, made where it is defined.
  Closure,
};

struct Abstraction {
  mlir::Operation *op = nullptr;
  Representation representation = Representation::Block;
  /// Whether it is used as a value, and so needs a descriptor and an entry.
  bool escapes = false;
  /// Whether it is called or thrown to by name.
  bool hasKnownUses = false;
  /// The run-time values that it needs from outside, managed ones first.
  llvm::SmallVector<mlir::Value> captures;

  mlir::Block &getBody() const { return op->getRegion(0).front(); }
  /// The values that a known use passes. A direct function has no continuation.
  mlir::ValueRange getParameters() const;
};

/// Returns the one call or throw that the delimiter holds, or null if its body
/// has to be a function of its own.
mlir::Operation *getDelimitedJump(DelimitOp delimit);

class ClosurePlan {
public:
  explicit ClosurePlan(mlir::ModuleOp module);

  const Abstraction &get(mlir::Operation *op) const {
    return abstractions.at(op);
  }
  /// Returns the abstraction that `value` names, or null.
  const Abstraction *lookup(mlir::Value value) const;

  /// Returns true for a cell that lives in registers, as no closure holds it.
  bool isVariable(mlir::Value cell) const { return variables.contains(cell); }

  /// Returns the run-time values that are needed from `op` onwards.
  llvm::ArrayRef<mlir::Value> getLive(mlir::Operation *op);

  using ValueSet = llvm::SmallSetVector<mlir::Value, 8>;
  /// Adds the run-time values that stand for `value`.
  void expand(mlir::Value value, ValueSet &into) const;
  /// Adds the run-time values that `op` needs.
  void addUses(mlir::Operation *op, ValueSet &into);

  /// Numbers ops in the order of the text.
  unsigned getPosition(mlir::Operation *op) const { return spans.at(op).first; }
  bool contains(mlir::Operation *outer, mlir::Operation *inner) const;
  /// Returns true if `later` follows `op` in its block, at any depth.
  bool follows(mlir::Operation *op, mlir::Operation *later) const;

private:
  void number(mlir::Operation *op);
  void collectFree(mlir::Operation *op, ValueSet &free);
  void classifyUses(mlir::Operation *op);
  void promoteToFunctions();
  void chooseRepresentations(llvm::ArrayRef<mlir::Operation *> group);
  void findVariables(mlir::ModuleOp module);

  llvm::DenseMap<mlir::Operation *, Abstraction> abstractions;
  llvm::DenseMap<mlir::Operation *, std::pair<unsigned, unsigned>> spans;
  llvm::DenseMap<mlir::Operation *, llvm::SmallVector<mlir::Value, 0>> free;
  llvm::DenseMap<mlir::Operation *, llvm::SmallVector<mlir::Value, 0>> live;
  llvm::DenseSet<mlir::Value> variables;
  /// The abstractions, outer before inner.
  llvm::SmallVector<mlir::Operation *> order;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_CLOSURES_H
