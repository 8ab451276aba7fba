//===- ControlAnalysis.h - What may capture, and what can meet ------------===//
//
// A whole-module analysis of a front end's `func.func` ops, of λcS and of CCS,
// contracted or not. docs/analysis.md says how exact it is. In a module pass:
//
//   const auto &analysis = getAnalysis<segno::ControlAnalysis>();
//   if (!analysis.mayCapture(call))
//     ...
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H
#define SEGNO_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// A set of the ways in which a computation can involve its context.
class Reach {
public:
  enum Kind : uint32_t {
    /// The shift of λcS. In CCS, any use of a continuation out of turn.
    Shift = 1U << 0,
    /// A shift above level 1. Each level has its own bit.
    Levels = 0xFFFE,
    CallCC = 1U << 16,
    Abort = 1U << 17,
    /// Removes `reset0`s, as shift0 and control0 do. The bits count how many,
    /// and the last stands for any more.
    Shift0 = 0xFFU << 24,
    /// Can run a part of the context again with no delimiter around it.
    Control = 1U << 19,
    /// Can pass any delimiter.
    Tagged = 1U << 20,
    Segment = 1U << 21,
    /// Not a capture: puts something in the context that others can observe, as
    /// a tagged reset or a write to the primitives' shared state does.
    Frame = 1U << 22,
    /// Only in surroundings: an operator may find no delimiter, or only that of
    /// a form, which refuses it.
    NoDelimiter = 1U << 23,

    /// An operation of an effect, or its resumption.
    Handled = Tagged | Control,
    Plain = Shift | CallCC | Abort,
    General = Levels | Shift0 | Control | Tagged | Segment,
    Captures = Plain | General,
  };

  constexpr Reach(uint32_t kinds = 0) : kinds(kinds) {}

  /// What the operator itself does, without its body.
  static Reach of(ShiftOp shift);
  static Reach of(CallCCOp callcc);
  /// The shifts of `level` and above.
  static Reach levelsFrom(unsigned level);

  bool has(Reach any) const { return (kinds & any.kinds) != 0; }
  bool mayCapture() const { return has(Captures); }
  /// Returns true if every capture in this set is one of `allowed`.
  bool capturesOnly(Reach allowed) const {
    return (kinds & Captures & ~allowed.kinds) == 0;
  }

  /// The same kinds, at every level and removing any number of delimiters.
  Reach atAnyDepth() const {
    return kinds | (has(Levels) ? Levels : 0U) | (has(Shift0) ? Shift0 : 0U);
  }

  Reach &operator|=(Reach other) {
    kinds |= other.kinds;
    return *this;
  }
  friend Reach operator|(Reach a, Reach b) { return a |= b; }
  friend bool operator==(Reach a, Reach b) { return a.kinds == b.kinds; }
  friend bool operator!=(Reach a, Reach b) { return !(a == b); }

  /// Such as "shift, callcc", or "none".
  std::string str() const;

private:
  friend struct Boundary;
  uint32_t kinds;
};

/// Every answer is safe for a call or function that was made later.
class ControlAnalysis {
public:
  explicit ControlAnalysis(mlir::Operation *module);

  /// Returns true if running `op` may capture the continuation that it starts
  /// with. For a `func.func` or a lambda, that is asked of a call to it. What
  /// cannot capture only returns to its continuation, once, or never.
  bool mayCapture(mlir::Operation *op) const;

  /// Returns true if running `op` captures in no way but the `allowed` ones.
  /// Running the definition of a function captures nothing.
  bool capturesOnly(mlir::Operation *op, Reach allowed) const;

  /// What the callee of a call can reach.
  Reach getCallReach(mlir::Operation *call) const;

  /// What the body of a function, reset, delimit, shift or callcc can reach.
  Reach getBodyReach(mlir::Operation *op) const { return lookup(op).reach; }

  /// What can run under the delimiters that a shift or callcc can meet.
  Reach getSurroundings(mlir::Operation *op) const {
    return lookup(op).surroundings;
  }

  /// A reset and a shift, callcc, abort or call can only meet if their classes
  /// are equal. So is a function's class, if its body captures.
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

  /// Says that `to` is `from` again, or a part of it.
  void copy(mlir::Operation *from, mlir::Operation *to);
  void setBodyReach(mlir::Operation *op, Reach reach);
  /// Must precede the erasure of `op`.
  void forget(mlir::Operation *op);

private:
  struct Facts {
    Reach reach, surroundings;
    /// What gets out of a tagged reset or a handler.
    std::optional<Reach> exterior;
    std::optional<unsigned> answerClass;
    bool isInspected = true;
  };
  Facts lookup(mlir::Operation *op) const { return facts.lookup_or(op, worst); }
  std::optional<Reach> getOwnReach(mlir::Operation *op) const;

  llvm::DenseMap<mlir::Operation *, Facts> facts;
  /// The ops of CCS that use a continuation out of turn.
  llvm::DenseSet<mlir::Operation *> outOfTurn;
  Facts worst;
  /// What any function with a symbol can reach.
  Reach worstSymbol;
  size_t stepCount = 0;
};

} // namespace segno

#endif // SEGNO_DIALECT_SEGNO_ANALYSIS_CONTROLANALYSIS_H
