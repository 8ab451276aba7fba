//===- ControlAnalysis.h - What may capture, and what can meet ------------===//
//
// A whole-program analysis of direct style or CCS, contracted or not. It
// follows functions through calls, data, cells, memrefs, branches and answers.
// Each `func.func` that uses control must have been lifted to a lambda.
//
// A free variable may use any kind of operator that the module has, and shift.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H
#define SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H

#include "Dialect/Segno/Analysis/Reach.h"

namespace segno {

/// Returns true for a module that is a term of a calculus, not a program. Its
/// context has every delimiter that it needs, and cannot inspect a function.
bool isTerm(mlir::Operation *module);

/// Every answer is safe for an op that the analysis has not seen.
class ControlAnalysis {
public:
  explicit ControlAnalysis(mlir::Operation *module);

  /// What the callee of a `segno.apply` or `segno.call` can reach.
  Reach getCallReach(mlir::Operation *call) const { return lookup(call).reach; }

  /// What the body of a lambda, reset, delimit, shift or callcc can reach. A
  /// lambda that cannot capture only returns to its continuation, once, or
  /// never.
  Reach getBodyReach(mlir::Operation *op) const { return lookup(op).reach; }

  /// What can run under the delimiters that a shift or callcc can meet.
  Reach getSurroundings(mlir::Operation *op) const {
    return lookup(op).surroundings;
  }

  /// A reset and a shift, callcc, abort or call can only meet if their classes
  /// are equal. So is a lambda's class, if its body captures.
  std::optional<unsigned> getAnswerClass(mlir::Operation *op) const {
    return lookup(op).answerClass;
  }

  /// Returns false if a lambda, or what a shift or callcc binds, is only ever
  /// called, and with as many arguments as it has parameters or results.
  bool mayBeInspected(mlir::Operation *op) const {
    return lookup(op).isInspected;
  }

  /// The solver's work, which is near-linear in the size of the module.
  size_t getStepCount() const { return stepCount; }

  // A client that keeps the analysis while it rewrites says what it does.

  bool knows(mlir::Operation *op) const { return facts.contains(op); }
  void forget(mlir::Operation *op) { facts.erase(op); }
  void copy(mlir::Operation *from, mlir::Operation *to);
  void setBodyReach(mlir::Operation *op, Reach reach);

private:
  struct Facts {
    Reach reach, surroundings;
    std::optional<unsigned> answerClass;
    bool isInspected = true;
  };
  Facts lookup(mlir::Operation *op) const { return facts.lookup_or(op, worst); }

  llvm::DenseMap<mlir::Operation *, Facts> facts;
  Facts worst;
  size_t stepCount;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H
