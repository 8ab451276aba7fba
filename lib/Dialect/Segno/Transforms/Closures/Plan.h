//===- Plan.h - How each function and continuation is held ----------------===//
//
// The decisions of closure conversion, taken before any op changes. An
// *abstraction* is a `segno.lambda`, a `segno.cont`, or the body of a
// `segno.delimit` that is more than one call or throw.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_CLOSURES_PLAN_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_CLOSURES_PLAN_H

#include "Dialect/Segno/Utils/Values.h"

namespace segno {

enum class Representation : uint8_t {
  /// A label in the native function that defines it.
  Label,
  /// Code that takes its captures as arguments. If it escapes, a closure is
  /// made at that place, or is static for want of captures.
  Lifted,
  /// Code that takes its closure, which is made where it is defined.
  Boxed,
};

struct Abstraction {
  mlir::Operation *op = nullptr;
  Representation representation = Representation::Label;
  /// Whether it is used as a value.
  bool escapes = false;
  /// Whether it is called or thrown to by name.
  bool hasKnownUses = false;
  /// Whether it must be boxed, so that its users need not hold its captures.
  bool isBulky = false;
  /// The run-time values that it needs from outside, collected ones first.
  llvm::SmallVector<mlir::Value> captures;
};

/// Returns true if `function` allocates on the stack, so that no part of it may
/// move to another native function without need.
bool needsItsFrame(mlir::Operation *function);

/// Tells labels from functions. That takes linear time however much is live, so
/// packing can ask it too.
class ClosureSketch {
public:
  explicit ClosureSketch(mlir::ModuleOp module);

  bool isAbstraction(mlir::Operation *op) const {
    return abstractions.contains(op);
  }
  /// Returns true for an abstraction that is no label.
  bool isFunction(mlir::Operation *op) const;
  const Abstraction &get(mlir::Operation *op) const {
    return abstractions.at(op);
  }
  /// Returns the abstraction that `value` names, or null.
  const Abstraction *lookup(mlir::Value value) const;
  /// Returns the lambda that `call` enters without any check, or null. It may
  /// have come through records that were made in sight.
  LambdaOp getCallee(CallOp call) const { return callees.lookup(call); }

  const Positions positions;

protected:
  void promoteToFunctions();

  llvm::DenseMap<mlir::Operation *, Abstraction> abstractions;
  /// The abstractions, outer before inner.
  llvm::SmallVector<mlir::Operation *> order;

private:
  enum class UseKind : uint8_t { Jump, NativeCall, Escape };

  void findCallees(mlir::ModuleOp module);
  bool holdsOneJump(DelimitOp delimit) const;
  UseKind classify(mlir::OpOperand &use) const;
  void classifyUses(mlir::Operation *op);

  llvm::DenseMap<mlir::Operation *, LambdaOp> callees;
};

/// Adds what each abstraction captures, and so which are boxed.
class ClosurePlan : public ClosureSketch {
public:
  explicit ClosurePlan(mlir::ModuleOp module);

private:
  /// Returns true if it found a bulky abstraction, and must be run again.
  bool chooseRepresentations(bool findsBulky);
  /// Returns what the members of `group` need from outside it.
  ValueSet findNeeds(llvm::ArrayRef<mlir::Operation *> group) const;
  bool boxBulkiest(llvm::ArrayRef<mlir::Operation *> group);
  void represent(llvm::ArrayRef<mlir::Operation *> group,
                 const ValueSet &shared);
  /// Adds the run-time values that stand for `value`.
  void expand(mlir::Value value, ValueSet &into) const;

  FreeValues free;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_CLOSURES_PLAN_H
