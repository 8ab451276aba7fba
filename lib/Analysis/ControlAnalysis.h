//===- ControlAnalysis.h - What may capture, and what can meet ------------===//
//
// A whole-program analysis of direct style or CCS, contracted or not. It
// follows functions through calls, data, cells, memrefs, branches and answers.
// Each `func.func` that uses control must have been lifted to a lambda.
//
// A free variable may use any kind of operator that the module has, and shift.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_ANALYSIS_CONTROLANALYSIS_H
#define SEGNO_LIB_ANALYSIS_CONTROLANALYSIS_H

#include "Analysis/Reach.h"

namespace segno {

/// Every answer is safe for an op that the analysis has not seen.
class ControlAnalysis {
public:
  explicit ControlAnalysis(mlir::Operation *module);

  /// Every kind of operator that the module has.
  Reach getOperators() const { return operators; }

  /// What the callee of a `segno.apply` or `segno.call` can reach.
  Reach getCallReach(mlir::Operation *call) const;

  /// What the body of a lambda, reset, delimit or shift can reach. A lambda
  /// that cannot capture only returns to its continuation, once, or never.
  Reach getBodyReach(mlir::Operation *owner) const;

  /// What can run under the delimiters that a shift, callcc or abort can meet,
  /// or under a reset itself.
  Reach getSurroundings(mlir::Operation *op) const;

  /// A reset and a shift, callcc, abort or call can only meet if their classes
  /// are equal. So is a lambda's class, if its body captures.
  std::optional<unsigned> getAnswerClass(mlir::Operation *op) const;

  /// Returns true if a primitive may get the function, and so ask what it is.
  bool mayBeInspected(LambdaOp lambda) const;

  /// Returns true if the op existed when the analysis ran.
  bool knows(mlir::Operation *op) const { return facts.contains(op); }

  /// A client that keeps the analysis while it rewrites says what it erases.
  void forget(mlir::Operation *op) { facts.erase(op); }

private:
  struct Facts {
    Reach reach, surroundings;
    unsigned answerClass;
    bool isInspected;
  };
  Facts lookup(mlir::Operation *op) const;

  llvm::DenseMap<mlir::Operation *, Facts> facts;
  Reach operators;
};

} // namespace segno

#endif // SEGNO_LIB_ANALYSIS_CONTROLANALYSIS_H
