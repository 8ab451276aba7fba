//===- Facts.h - What the axioms' side conditions ask ---------------------===//
//
// No axiom lets an op reach more than it did, so one run of the control
// analysis stays true through a whole sweep. It is run when first needed.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_FACTS_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_FACTS_H

#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"

namespace segno::axioms {

class Facts {
public:
  explicit Facts(mlir::ModuleOp module);

  ControlAnalysis &getAnalysis();
  Reach getBodyReach(mlir::Operation *op) {
    return getAnalysis().getBodyReach(op);
  }
  Reach getSurroundings(mlir::Operation *op) {
    return getAnalysis().getSurroundings(op);
  }

  /// Returns true if running `op` captures in no way but the `allowed` ones.
  bool capturesOnly(mlir::Operation *op, Reach allowed) {
    return getAnalysis().capturesOnly(op, allowed);
  }
  bool mayCapture(mlir::Operation *op) { return !capturesOnly(op, Reach()); }

  /// Returns true if running `op` may look for a tagged delimiter without
  /// capturing. It may also fail, and leave that to an exception handler.
  bool maySearch(mlir::Operation *op);

  /// Returns true if what a shift or callcc binds may be replaced by a lambda.
  /// A dynamic continuation prints otherwise, and takes any number of values.
  bool bindsPlainFunction(mlir::Operation *capture);

  /// Returns true if the program can tell `lambda` from a function that acts
  /// alike. Only a `segno.discard` can do so for a typed one.
  bool mayBeToldApart(LambdaOp lambda) {
    return (hasDiscards || mlir::isa<AnyType>(lambda.getType())) &&
           getAnalysis().mayBeInspected(lambda);
  }

  /// Returns true if the capture itself may fail, for want of a delimiter.
  bool mayFail(CallCCOp callcc) {
    return callcc.isPlain() && !hasForms &&
           getSurroundings(callcc).has(Reach::NoDelimiter);
  }

  /// Returns true if the body may be captured, and then resumed with no
  /// delimiter around it.
  bool mayBeTransplanted(CallCCOp callcc);

  /// Returns true if control never reaches the op after `op`.
  bool neverReturns(mlir::Operation *op);
  bool neverReturns(mlir::Block &block);

  /// Says that `to` is `from` again, or a part of it.
  void copy(mlir::Operation *from, mlir::Operation *to);
  void forget(mlir::Operation *op);
  /// Says that a jump has become a return, as may the functions that end in it.
  void noteNewReturn() { neverReturning.clear(); }
  /// Makes the next question see the module as it now is.
  void refresh();

  const bool isTerm;

private:
  mlir::ModuleOp module;
  /// Whether the module is made of forms, each with a delimiter that stays.
  bool hasForms;
  bool hasDiscards;

  /// Whether any op works on the list of frames.
  std::optional<bool> usesFrames;
  std::optional<ControlAnalysis> analysis;
  /// The lambdas and the callccs that have been asked about.
  llvm::DenseSet<mlir::Operation *> neverReturning, maybeReturning;
  llvm::DenseMap<mlir::Operation *, bool> transplants;
};

} // namespace segno::axioms

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_FACTS_H
