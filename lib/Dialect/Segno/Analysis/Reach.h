//===- Reach.h - The control operators that a computation can reach -------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_REACH_H
#define SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_REACH_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// What stands between a computation and the one around it.
struct Boundary {
  enum Kind : uint8_t {
    Nothing,
    /// An untagged reset of `level`.
    Reset,
    Reset0,
    /// The inner one is the body of a shift0 or control0.
    Removal,
    /// The inner one is a call that undoes such a removal.
    Return,
  };
  Kind kind = Nothing;
  unsigned level = 1;

  static Boundary of(ResetOp reset);
  static Boundary of(ShiftOp shift);
};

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
    Shortage = 1U << 23,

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

  /// What is seen of this set from outside.
  Reach outside(Boundary boundary) const;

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
  uint32_t kinds;
};

/// Returns true for a primitive that changes the state that primitives share.
bool writesSharedState(mlir::Operation *op);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_REACH_H
