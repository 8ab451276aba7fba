//===- Layout.h - The records of frames and extents -----------------------===//
//
// A running computation is a *segment*, which is what a plain shift captures,
// above a list of frames. Compiled code takes the short paths of most steps in
// line, so it knows these layouts too. Released objects still link, so none of
// them may change.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_FRAMES_LAYOUT_H
#define SEGNO_LIB_RUNTIME_CORE_FRAMES_LAYOUT_H

#include "Runtime/Core/Frames/ABI.h"

namespace segno::abi {

/// A delimiter, and the segment outside it. Frames are immutable.
///
/// A captured continuation has this layout too. Its `outside` and `extent` are
/// the segment that was running, `next` lists copies of the frames that it
/// crossed, outermost first, and the rest is its delimiter's. A *bare* one is
/// just its segment: it has no extent, crossed no frame, and answers type 0.
struct Frame {
  enum Kind : uint8_t {
    /// The data is a complaint or a remover, and `more` the remover's datum.
    Prompt = 0,
    /// Only holds a segment, or a rope of them.
    Joint = 2,
    /// The data is its clauses, and `more` its return clause.
    Handler = 4,
    /// Fails when it is returned to. The data is a complaint or a site.
    Trap = 6,
    /// A native call, and one that also stops every search. The data is the
    /// address of the driver outside, and a root's `more` that of its module.
    Base = 8,
    Root = 10,
    /// What is left to do once a winder or a clean-up has returned. The data is
    /// an abort. While discarding, `more` is a winder that has yet to run.
    Discarding = 12,
    Unwinding = 14,
  };

  // A shape holds a kind, these flags, the type of the answer that the frame
  // awaits, and a prompt's mode or the type that a handler's segment takes.
  static constexpr Value kindMask = 14;
  /// Only such a frame has `data` and `more`.
  static constexpr Value wide = 16;
  /// The data is a complaint.
  static constexpr Value checked = 32;
  static constexpr Value removable = 64;
  static constexpr unsigned typeShift = 8, modeShift = 32;
  static constexpr Value typeMask = 0xFFFFFF00;
  static constexpr unsigned narrowWords = 5, wideWords = 7;

  static constexpr Value makeShape(Kind kind, Value type = 0,
                                   int64_t mode = 0) {
    return kind | type << typeShift | static_cast<Value>(mode) << modeShift;
  }
  static constexpr Value makePromptShape(int64_t mode, Value type,
                                         bool hasData) {
    Value shape = makeShape(Prompt, type, mode);
    if (mode == RemoverMode)
      return shape | removable | wide;
    if (mode == BarrierMode)
      return shape | wide;
    return shape | (mode == ZeroMode ? removable : 0) |
           (hasData ? wide | checked : 0);
  }

  Kind getKind() const { return Kind(shape & kindMask); }
  Value getType() const { return (shape & typeMask) >> typeShift; }
  int64_t getMode() const { return static_cast<int64_t>(shape) >> modeShift; }
  Value getResultType() const { return shape >> modeShift; }
  Value getComplaint() const { return shape & checked ? data : 0; }

  Value shape, key = 0;
  /// The identity stands for no segment.
  Value outside = 0;
  Value extent = 0, next = 0;
  Value data = 0, more = 0;
};

/// A handler's clauses are a list of these.
struct Clause {
  Value selector, function, next;
};

/// What one segment has entered and not left, newest first. The list ends with
/// the segment, so it stays right wherever that is resumed.
///
/// Each entry starts like this, and goes on as its kind says.
struct Extent {
  enum Kind : uint8_t {
    /// A thunk.
    Cleanup = 0,
    /// The thunks for before and after.
    Winder = 2,
    /// A continuation and its mode.
    Owner = 4,
    /// The frames, the extent and the driver that a clause in place has hidden.
    Hidden = 6,
    /// What a capture or a jump has left to do, while a winder runs.
    Departure = 8,
    Arrival = 10,
    /// The same, if that is only to take a continuation's extent. It holds that
    /// continuation, and null or the top frame, which must not change
    /// meanwhile.
    Landing = 12,
    /// A `Mark` with no segment, and one with it.
    Mark = 14,
    TailMark = 16,
    /// A `TailMark` in tail position of its segment's frame.
    LastMark = 18,
  };
  /// A shape holds a kind, and the number of winders from here on.
  static constexpr unsigned countShift = 8;
  static constexpr Value kindMask = 0xFF;

  Kind getKind() const { return Kind(shape & kindMask); }

  Value shape, next;
  /// The nearest of each, which may be this entry.
  Value winder, mark;
};

struct PairEntry {
  Extent head;
  Value first, second;
};

struct HiddenEntry {
  Extent head;
  Value top, extent, driver;
};

/// Marks in tail position of one another are left together: they have the same
/// `next`, and only `outer` leads from one to the other.
struct MarkEntry {
  Extent head;
  Value key, value;
  /// The next mark.
  Value outer;
  /// What will leave it.
  Value segment;
};

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_CORE_FRAMES_LAYOUT_H
