//===- Continuations.cpp - Capturing and resuming frames ------------------===//
//
// A capture copies one frame for each delimiter that it crosses. The segment
// between two of them, with its extent, is shared however deep it is.
//
// Winders are compiled code. So a step that meets one stops, and leaves the
// rest of its work in the extent, where a continuation that the winder captures
// will hold it too.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Frames/Frames.h"

#include <utility>

using namespace segno;
using namespace segno::runtime;

SEGNO_PER_HEAP Value abi::segno_pending_winder;
SEGNO_PER_HEAP Value abi::segno_peeked;
SEGNO_PER_HEAP Value abi::segno_peeked_top;

namespace {
/// The work of leaving for a delimiter.
struct Departure {
  Extent head;
  Value selector, key, seeker;
  /// How many winders are still to run, or negative for all.
  Value remaining;
  /// The continuation to enter then, or null, and how many winders it skips.
  Value k, shared;
  /// The top frame when those were counted.
  Value counted;
  /// Null, or the frame directly inside which a winder sees the last marks of
  /// the extent `splice`.
  Value spliced = 0, splice = 0;
};

/// The work of entering a continuation.
struct Arrival {
  Extent head;
  Value k;
  /// The next of `k`'s frames to push, or `k` itself for its own segment.
  Value part;
  /// The winders of that part that are still to run, as `Link`s.
  Value winders;
};

struct Link {
  Value winder, next;
};
} // namespace

static constexpr Value anyLevel = makeFixnum(1);

static bool isBare(Value k) { return !isObject(k); }

static bool isBarrier(const Frame &frame) {
  return frame.getMode() == BarrierMode;
}

static Value getFirstPart(Value k) {
  return view<Frame>(k).next ? view<Frame>(k).next : k;
}

static Value getNextPart(Value k, Value part) {
  return view<Frame>(part).next ? view<Frame>(part).next : k;
}

//===----------------------------------------------------------------------===//
// Entering
//===----------------------------------------------------------------------===//

/// Goes into `part`: a copy of a frame, or the continuation itself.
[[gnu::always_inline]] static inline void pushPart(Value k, Value part) {
  const Frame &copy = view<Frame>(part);
  segno_extent = copy.extent;
  if (part == k)
    return;
  if (copy.getKind() == Frame::Joint)
    pushJoint(copy.outside, copy.getType());
  else
    push(copy, copy.outside);
}

static void stopBefore(Value winder, Value k, Value part, Value rest) {
  const auto &entered = view<PairEntry>(winder);
  segno_pending_winder = entered.first;
  segno_extent = makeRecord(
      Arrival{makeHead(Extent::Arrival, entered.head.next), k, part, rest});
}

/// Stops at the outermost of the `count` newest winders of `part`.
[[gnu::noinline]] static void enterWinders(Value k, Value part, int64_t count) {
  Value first = findWinder(view<Frame>(part).extent), rest = 0;
  for (; count > 1; --count, first = getOuterWinder(first))
    rest = makeRecord(Link{first, rest});
  stopBefore(first, k, part, rest);
}

/// Enters `k` from `part` on. Its first `shared` winders do not run.
static void enter(Value k, Value part, int64_t shared) {
  for (;; part = getNextPart(k, part)) {
    shared -= countWinders(view<Frame>(part).extent);
    if (shared < 0)
      return enterWinders(k, part, -shared);
    pushPart(k, part);
    if (part == k)
      return;
  }
}

[[gnu::noinline]] static void goOnEntering(const Arrival &at) {
  if (at.winders)
    return stopBefore(view<Link>(at.winders).winder, at.k, at.part,
                      view<Link>(at.winders).next);
  pushPart(at.k, at.part);
  if (at.part != at.k)
    enter(at.k, getNextPart(at.k, at.part), 0);
}

/// Pushes what a continuation with the delimiter `own` wants around it.
[[gnu::always_inline]] static inline void
delimit(Value outside, const Frame &own, Value mode, Value type, Value key) {
  if (getFixnum(mode) == HandlerMode)
    return push(own, outside);
  if (getFixnum(mode) == NoDelimiterMode)
    pushJoint(outside, type);
  else
    segno_frames_push_prompt(outside, key, mode, type,
                             type == own.getType() ? own.getComplaint() : 0);
  if (type != own.getType())
    stay(own.getType());
}

static int64_t countAllWinders(Value k) {
  int64_t count = 0;
  for (Value part = k; part; part = view<Frame>(part).next)
    count += countWinders(view<Frame>(part).extent);
  return count;
}

/// Makes the prompt on top differ from any that a continuation holds, even if
/// it has only been merged with a new one.
static void renewPrompt() {
  const Frame &top = getTop();
  if (top.getKind() != Frame::Prompt || top.getComplaint())
    return;
  segno_top_frame = makeFrame({.shape = top.shape | Frame::wide,
                               .key = top.key,
                               .more = segno_frames_make_tag()},
                              top.outside, top.extent, top.next);
}

[[gnu::noinline]] static Value resumeAny(Value outside, Value k, Value mode,
                                         Value type, Value key) {
  if (isBare(k)) {
    delimit(outside, {Frame::makeShape(Frame::Prompt)}, mode, type, key);
    return k;
  }
  delimit(outside, view<Frame>(k), mode, type, key);
  if (jumpsByFrames && getFixnum(mode) > ZeroMode && countAllWinders(k) != 0)
    renewPrompt();
  enter(k, getFirstPart(k), 0);
  return view<Frame>(k).outside;
}

/// `control` mostly resumes a continuation that crossed one joint, under
/// another.
Value abi::segno_frames_resume(Value outside, Value k, Value mode, Value type,
                               Value key) {
  if (getFixnum(mode) != NoDelimiterMode || isBare(k) || !view<Frame>(k).next ||
      segno_extent || isEmpty(outside))
    return resumeAny(outside, k, mode, type, key);
  const Frame &captured = view<Frame>(k), &copy = view<Frame>(captured.next);
  if (copy.next || copy.extent || copy.getKind() != Frame::Joint ||
      captured.getType() != type || findWinder(captured.extent))
    return resumeAny(outside, k, mode, type, key);

  Value top = segno_top_frame;
  if (const Frame &outer = view<Frame>(top);
      outer.getKind() == Frame::Joint && !outer.extent) {
    outside = makeRecord(Rope{outside, outer.outside, outer.getType()});
    top = outer.next;
  }
  segno_top_frame =
      makeFrame({Frame::makeShape(Frame::Joint, copy.getType())},
                makeRecord(Rope{copy.outside, outside, type}), 0, top);
  segno_extent = captured.extent;
  return captured.outside;
}

//===----------------------------------------------------------------------===//
// Capturing
//===----------------------------------------------------------------------===//

namespace {
/// The frames inside a delimiter.
struct Crossing {
  Value delimiter;
  /// Outermost first.
  Value copies = 0;
  /// Whether they can be left by just dropping them.
  bool isQuiet = true;
};
} // namespace

static bool isComposable(Seeker seeker) {
  return seeker <= Seeker::Control0 || seeker == Seeker::Composable;
}

/// Checks that a search may go past `frame`, which is not an ordinary one.
[[gnu::cold]] static void checkCrossing(const Frame &frame, Value key,
                                        Seeker seeker) {
  if (frame.getKind() == Frame::Root)
    failToFind(seeker, key);
  if (isBarrier(frame) && isComposable(seeker) && findFrame(anyLevel, key))
    failControl("call-with-composable-continuation: cannot capture past "
                "continuation barrier");
}

[[gnu::always_inline]] static inline Crossing cross(Value selector, Value key,
                                                    Value seeker, bool copies) {
  Crossing found = {segno_top_frame};
  for (; !stops(view<Frame>(found.delimiter), selector, key);
       found.delimiter = view<Frame>(found.delimiter).next) {
    const Frame &frame = view<Frame>(found.delimiter);
    if (isNative(frame) || isBarrier(frame)) {
      checkCrossing(frame, key, Seeker(getFixnum(seeker)));
      found.isQuiet = false;
    }
    if (findWinder(frame.extent))
      found.isQuiet = false;
    if (!copies)
      continue;
    found.copies = makeFrame(frame, frame.outside, frame.extent, found.copies);
    // Only code that has dropped its own segment captures past a native call.
    if (isNative(frame))
      view<Frame>(found.copies) = {Frame::makeShape(Frame::Trap) | Frame::wide,
                                   0, frame.outside, frame.extent,
                                   view<Frame>(found.copies).next};
  }
  return found;
}

/// A remover stays behind: a continuation must not keep what is outside it.
[[gnu::always_inline]] static inline Value
makeContinuation(const Frame &delimiter, Value segment, Value copies) {
  if (delimiter.getMode() == RemoverMode)
    return makeFrame({delimiter.shape & ~Frame::wide, delimiter.key}, segment,
                     segno_extent, copies);
  return makeFrame(delimiter, segment, segno_extent, copies);
}

static bool hasPeeked(Value key) {
  return segno_peeked_top == segno_top_frame &&
         view<Frame>(segno_peeked).key == key;
}

Value abi::segno_frames_peek(Value segment, Value selector, Value key,
                             Value seeker) {
  if (stops(getTop(), selector, key))
    return makeContinuation(getTop(), segment, 0);
  if (selector != anyLevel || isComposable(Seeker(getFixnum(seeker)))) {
    Crossing found = cross(selector, key, seeker, /*copies=*/true);
    return makeContinuation(view<Frame>(found.delimiter), segment,
                            found.copies);
  }
  if (!hasPeeked(key)) {
    Crossing found = cross(selector, key, seeker, /*copies=*/true);
    segno_peeked = makeFrame(view<Frame>(found.delimiter), 0, 0, found.copies);
    segno_peeked_top = segno_top_frame;
  }
  const Frame &model = view<Frame>(segno_peeked);
  return makeContinuation(model, segment, model.next);
}

//===----------------------------------------------------------------------===//
// Leaving
//===----------------------------------------------------------------------===//

static int64_t countCommonWinders(Value a, Value b) {
  if (!a || !b)
    return 0;
  while (a != b) {
    Value &deeper = countWinders(a) >= countWinders(b) ? a : b;
    deeper = getOuterWinder(deeper);
  }
  return countWinders(a);
}

/// Counts the winders that two continuations both start with.
static int64_t countSharedWinders(Value a, Value b) {
  // Gives the innermost winder of the next part that has any, or null.
  auto takeWinders = [](Value k, Value &part) {
    Value found = 0;
    for (; part && !found; part = part == k ? 0 : getNextPart(k, part))
      found = findWinder(view<Frame>(part).extent);
    return found;
  };
  int64_t shared = 0;
  for (Value these = getFirstPart(a), those = getFirstPart(b);;) {
    Value one = takeWinders(a, these), other = takeWinders(b, those);
    shared += countCommonWinders(one, other);
    if (one != other || !one)
      return shared;
  }
}

static bool isSameFrame(const Frame &a, const Frame &b) {
  auto getRenewal = [](const Frame &frame) {
    return frame.getMode() > ZeroMode && (frame.shape & Frame::wide)
               ? frame.more
               : 0;
  };
  return a.outside == b.outside && getRenewal(a) == getRenewal(b);
}

/// Shares no winder inside the first frame that differs.
static void planByFrames(Departure &plan, Value here) {
  int64_t shared = 0;
  Value these = getFirstPart(here), those = getFirstPart(plan.k);
  for (;;
       these = getNextPart(here, these), those = getNextPart(plan.k, those)) {
    Value one = findWinder(view<Frame>(these).extent);
    Value other = findWinder(view<Frame>(those).extent);
    shared += countCommonWinders(one, other);
    if (one != other || these == here || those == plan.k ||
        !isSameFrame(view<Frame>(these), view<Frame>(those)))
      break;
  }
  plan.shared = makeFixnum(shared);
  plan.splice = view<Frame>(those).extent;
  for (plan.spliced = segno_top_frame; these != here;
       these = getNextPart(here, these))
    plan.spliced = view<Frame>(plan.spliced).next;
}

/// A jump from `here` may only stay inside the barriers of `k`.
static void checkBarriers(Value here, Value k) {
  auto takeBarrier = [](Value &part) -> Value {
    while (part) {
      const Frame &copy = view<Frame>(part);
      part = copy.next;
      if (isBarrier(copy))
        return copy.key;
    }
    return 0;
  };
  Value these = view<Frame>(here).next, those = view<Frame>(k).next;
  while (Value barrier = takeBarrier(those))
    if (barrier != takeBarrier(these))
      failControl(
          "continuation application: attempt to cross a continuation barrier");
}

[[gnu::noinline]] static void planLongJump(Departure &plan) {
  Crossing found = cross(anyLevel, plan.key, plan.seeker, /*copies=*/true);
  Value here = makeContinuation(view<Frame>(found.delimiter), 0, found.copies);
  checkBarriers(here, plan.k);
  if (jumpsByFrames)
    planByFrames(plan, here);
  else
    plan.shared = makeFixnum(countSharedWinders(here, plan.k));
  plan.remaining = makeFixnum(countAllWinders(here)) - plan.shared;
}

/// Counts the winders on the way to `k`.
[[gnu::always_inline]] static inline Departure planJump(Value k) {
  const Frame &target = view<Frame>(k);
  Departure plan = {
      {}, anyLevel, target.key, makeFixnum(static_cast<int64_t>(Seeker::Jump)),
      0,  k,        0,          segno_top_frame};
  if (target.next || !stops(getTop(), anyLevel, target.key)) {
    Departure far = plan;
    planLongJump(far);
    return far;
  }
  plan.shared = makeFixnum(
      countCommonWinders(findWinder(segno_extent), findWinder(target.extent)));
  plan.remaining = makeFixnum(countWinders(segno_extent)) - plan.shared;
  plan.spliced = segno_top_frame;
  plan.splice = target.extent;
  return plan;
}

[[gnu::always_inline]] static inline void leave(Departure left) {
  for (;; pass()) {
    if (Value found = findWinder(segno_extent); found && left.remaining != 0) {
      const auto &winder = view<PairEntry>(found);
      left.head = makeHead(Extent::Departure, winder.head.next);
      if (left.spliced == segno_top_frame && jumpsByFrames &&
          (left.head.mark || findMark(left.splice)))
        left.head.mark = makeRecord(MarkEntry{{Extent::Mark, 0, 0, 0},
                                              spliceKey,
                                              left.splice,
                                              left.head.mark,
                                              0});
      left.remaining -= makeFixnum(1);
      left.counted = segno_top_frame;
      segno_pending_winder = winder.second;
      segno_extent = makeRecord(left);
      return;
    }
    if (stops(getTop(), left.selector, left.key))
      break;
  }
  segno_extent = 0;
  if (!left.k)
    return;
  stay(view<Frame>(left.k).getType());
  enter(left.k, getFirstPart(left.k), getFixnum(left.shared));
}

[[gnu::noinline]] static void leaveAll(Value delimiter, Value selector,
                                       Value key, Value seeker) {
  // Keeping the prompt counts as a jump to the empty continuation.
  auto who = Seeker(getFixnum(seeker));
  bool jumps = who == Seeker::Shift || who == Seeker::Control;
  leave({{},
         selector,
         key,
         seeker,
         makeFixnum(-1),
         0,
         0,
         segno_top_frame,
         jumps ? delimiter : 0});
}

Value abi::segno_frames_cut(Value segment, Value selector, Value key,
                            Value seeker) {
  Crossing found = cross(selector, key, seeker, /*copies=*/segment != 0);
  Value k = segment ? makeContinuation(view<Frame>(found.delimiter), segment,
                                       found.copies)
                    : 0;
  if (found.isQuiet && !findWinder(segno_extent)) {
    segno_top_frame = found.delimiter;
    segno_extent = 0;
  } else {
    leaveAll(found.delimiter, selector, key, seeker);
  }
  return k;
}

Value abi::segno_frames_jump(Value k) {
  const Frame &target = view<Frame>(k);
  if (target.next && hasPeeked(target.key) &&
      target.next == view<Frame>(segno_peeked).next &&
      findWinder(target.extent) == findWinder(segno_extent))
    segno_extent = target.extent;
  else
    leave(planJump(k));
  return target.outside;
}

/// A winder may change the frames, by capturing this work and resuming it
/// elsewhere. What is left to do must then be found anew.
[[gnu::noinline]] static void goOnLeaving(const Departure &left) {
  segno_extent = left.head.next;
  if (left.counted == segno_top_frame)
    leave(left);
  else if (left.k)
    segno_frames_jump(left.k);
  else if (Value delimiter = findFrame(left.selector, left.key))
    leaveAll(delimiter, left.selector, left.key, left.seeker);
  else
    failToFind(getLost(Seeker(getFixnum(left.seeker))), left.key);
}

Value abi::segno_frames_is_pending() {
  return std::exchange(segno_pending_winder, 0);
}

void abi::segno_frames_proceed() {
  const auto &work = view<PairEntry>(segno_extent);
  if (work.head.getKind() == Extent::Arrival)
    return goOnEntering(view<Arrival>(segno_extent));
  if (work.head.getKind() == Extent::Departure)
    return goOnLeaving(view<Departure>(segno_extent));
  if (!work.second || work.second == segno_top_frame) {
    segno_extent = view<Frame>(work.first).extent;
    return;
  }
  segno_extent = work.head.next;
  segno_frames_jump(work.first);
}

//===----------------------------------------------------------------------===//
// Discarding
//===----------------------------------------------------------------------===//

bool runtime::holdsCleanups(Value k) {
  if (isBare(k))
    return false;
  for (Value part = k; part; part = view<Frame>(part).next)
    for (Value each = view<Frame>(part).extent; each;
         each = view<Extent>(each).next) {
      Extent::Kind kind = view<Extent>(each).getKind();
      if (kind == Extent::Cleanup ||
          (kind == Extent::Owner && holdsCleanups(view<PairEntry>(each).first)))
        return true;
    }
  return false;
}

Value runtime::startDiscarding(Value outside, Value k, Value mode) {
  const Frame &captured = view<Frame>(k);
  Value key = segno_frames_make_tag();
  Value type = getFixnum(mode) == HandlerMode ? captured.getResultType()
                                              : captured.getType();
  segno_frames_push_prompt(outside, key, makeFixnum(ZeroMode), type, 0);
  segno_frames_resume(0, k, mode, type, captured.key);
  return key;
}

static Value getAttachedHeader() {
  return reinterpret_cast<Value>(entry.module->attached) + descriptorHeaderTag;
}

Value abi::segno_frames_attach(Value function, Value k, Value mode) {
  Value closure =
      addTag(allocate(sizeof(Attached) / sizeof(Value)), ClosureTag);
  getAttached(closure) = {getAttachedHeader(), function, k, mode};
  return closure;
}

Value abi::segno_frames_attachment(Value function) {
  bool isAttached = isClosure(function) &&
                    getAttached(function).header == getAttachedHeader();
  return isAttached && holdsCleanups(getAttached(function).k) ? function : 0;
}
