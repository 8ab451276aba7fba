//===- Driver.cpp - Runs one segment after another ------------------------===//
//
// A segment ends by returning to the *driver*, which pops a frame and resumes
// the segment outside it. Each `enter` and `run` has a driver of its own.
//
// An abort pops frames and then jumps to the driver of those that are left. So
// the code that it leaves needs no continuation, and can be in direct style.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Collector.h"
#include "Runtime/Core/Failure.h"
#include "Runtime/Core/Frames/Frames.h"
#include "Runtime/Core/Memory.h"

#include <algorithm>
#include <cstring>
#include <utility>

using namespace segno;
using namespace segno::runtime;
using process::catcher;

namespace {
struct Driver {
  jmp_buf start;
  Value *sp;
};

/// What the driver runs next: a thunk, or else a segment, which may be null.
struct Action {
  Value thunk = 0, segment = 0;
  /// What that segment gets, after a jump.
  Value answer = 0;
};

/// The work of aborting to a delimiter.
struct Abort {
  Value selector = 0, key = 0;
  Value thunk = 0, type = 0, runsCleanups = makeFixnum(1);
  Value seeker = makeFixnum(static_cast<int64_t>(Seeker::Abort));
  /// The top frame when the delimiter was last known to be there, or null. For
  /// an error, that when the frames were last known to be abandoned.
  Value checked = 0;

  /// An error's unwinding has no thunk for the root, and passes that too.
  bool isFatal() const { return selector == 0 && !thunk; }
};
} // namespace

SEGNO_PER_HEAP Value runtime::driver;

Value *runtime::getRoots(Value driver) {
  return reinterpret_cast<Driver *>(uintptr_t(driver))->sp;
}

/// What a driver does first, once it has been jumped to.
static SEGNO_PER_HEAP Action nextAction;
static SEGNO_PER_HEAP Value takenAbort;

static Value toWord(const void *address) {
  return reinterpret_cast<uintptr_t>(address);
}

/// Drops the native stack down to the driver of the top frame.
[[noreturn]] static void jumpTo(Action action) {
  nextAction = action;
  _longjmp(reinterpret_cast<Driver *>(uintptr_t(driver))->start, 1);
}

//===----------------------------------------------------------------------===//
// Unwinding
//===----------------------------------------------------------------------===//

static Frame makeUnwinding(const Abort &abort) {
  return {.shape = Frame::makeShape(Frame::Unwinding) | Frame::wide,
          .data = makeRecord(abort)};
}

/// Replaces each segment up to the root by the rest of an error's unwinding. A
/// clean-up still sees the delimiters, but nothing returns to the code that was
/// running, even if a capture has dropped the clean-up.
static void abandonFrames() {
  Frame failing = makeUnwinding({});
  Value none = entry.module->identity, first = 0, *link = &first;
  auto append = [&](const Frame &model, Value extent) {
    *link = makeFrame(model, none, extent, 0);
    link = &view<Frame>(*link).next;
  };
  Value each = segno_top_frame;
  for (; view<Frame>(each).getKind() != Frame::Root;
       each = view<Frame>(each).next) {
    const Frame &frame = view<Frame>(each);
    if (frame.getKind() == Frame::Prompt || frame.getKind() == Frame::Handler)
      append(frame, 0);
    append(failing, frame.extent);
  }
  *link = each;
  segno_top_frame = first;
}

/// Pushes the rest of an unwinding, for after a clean-up or a winder.
static void pushRest(Abort abort) {
  if (abort.isFatal() && abort.checked != segno_top_frame)
    abandonFrames();
  abort.checked = segno_top_frame;
  push(makeUnwinding(abort), 0);
}

/// Gives `abort`'s answer to the delimiter on top.
static Action land(const Abort &abort) {
  const Frame &target = getTop();
  if (target.getKind() == Frame::Handler) {
    pop();
    if (getTop().getKind() == Frame::Base && isEmpty(target.outside) &&
        !segno_extent) {
      takenAbort = abort.thunk;
      return {};
    }
    pushJoint(target.outside, target.getResultType());
    if (abort.type == target.getResultType())
      return {abort.thunk};
  } else if (target.getMode() == FormMode && abort.runsCleanups) {
    segno_frames_remove(abort.type);
  }
  if (abort.thunk)
    stay(abort.type);
  return {abort.thunk};
}

static Action unwind(Abort abort);

/// A discard enters its continuation, and then aborts from inside.
static Abort makeDiscard(Value selector, Value key) {
  return {.selector = selector,
          .key = key,
          .seeker = makeFixnum(static_cast<int64_t>(Seeker::Clause))};
}

static Frame makeDiscarding(const Abort &abort, Value winder) {
  return {.shape = Frame::makeShape(Frame::Discarding) | Frame::wide,
          .data = makeRecord(abort),
          .more = winder};
}

/// Runs `winder`, which entering has stopped at, or else aborts.
static Action goOnDiscarding(const Abort &abort, Value winder) {
  if (!winder)
    return unwind(abort);
  push(makeDiscarding(abort, 0), 0);
  return {winder};
}

/// A winder may have captured this work, and resumed it elsewhere.
static void checkTarget(const Abort &abort) {
  if (abort.checked == segno_top_frame || abort.selector == 0 ||
      findFrame(abort.selector, abort.key))
    return;
  auto seeker = Seeker(getFixnum(abort.seeker));
  failToFind(abort.checked ? getLost(seeker) : seeker, abort.key);
}

/// Each clean-up runs as a part of the module that entered its frames.
static void returnToModule() {
  entry.module =
      reinterpret_cast<Module *>(uintptr_t(view<Frame>(findFrame(0, 0)).more));
}

/// Pops a frame for an error, which ends at the last root inside its catcher.
/// Until then the error keeps its own driver.
static void popFailed() {
  const Frame &passed = pop();
  if (passed.getKind() != Frame::Root)
    return;
  // The stack grows downwards, so an older driver has a higher address.
  if (!segno_top_frame ||
      (catcher.landing && passed.data > toWord(catcher.landing))) {
    driver = passed.data;
    process::finishFailure();
  }
  returnToModule();
}

static void passFatally(Abort &abort) {
  bool isAbandoned =
      abort.checked == segno_top_frame && getTop().getKind() != Frame::Root;
  popFailed();
  abort.checked = isAbandoned ? segno_top_frame : 0;
}

static Action unwind(Abort abort) {
  if (abort.isFatal() && !entry.isFailing)
    failControl("a clean-up was resumed after its error had been reported");
  checkTarget(abort);
  for (;;) {
    if (!segno_extent && abort.isFatal()) {
      passFatally(abort);
      continue;
    }
    if (!segno_extent) {
      if (stops(getTop(), abort.selector, abort.key))
        return land(abort);
      // No abort cancels an error.
      if (const Frame &passed = pass(); abort.runsCleanups &&
                                        passed.getKind() == Frame::Unwinding &&
                                        view<Abort>(passed.data).isFatal())
        return unwind({});
      continue;
    }
    Value newest = segno_extent;
    const auto &left = view<PairEntry>(newest);
    Extent::Kind kind = left.head.getKind();
    segno_extent = left.head.next;
    if (kind == Extent::Hidden && abort.isFatal()) {
      segno_top_frame = view<HiddenEntry>(newest).top;
      segno_extent = view<HiddenEntry>(newest).extent;
    } else if (kind == Extent::Winder ||
               (kind == Extent::Cleanup && abort.runsCleanups)) {
      pushRest(abort);
      return {kind == Extent::Winder ? left.second : left.first};
    } else if (kind == Extent::Owner && abort.runsCleanups &&
               holdsCleanups(left.first)) {
      pushRest(abort);
      Value key = startDiscarding(0, left.first, left.second);
      // An error goes on from inside `k`, as it does from a clause in place.
      return goOnDiscarding(makeDiscard(makeFixnum(!abort.isFatal()), key),
                            segno_frames_is_pending());
    }
  }
}

void abi::segno_frames_unwind(Value selector, Value key, Value thunk,
                              Value type, Value runsCleanups, Value seeker) {
  jumpTo(unwind({selector, key, thunk, type, runsCleanups, seeker}));
}

void runtime::runInstead(Value thunk) { jumpTo({thunk}); }

static bool hasOnlyMarks(Value entries) {
  while (entries && findMark(entries) == entries)
    entries = view<Extent>(entries).next;
  return !entries;
}

void runtime::tryToAnswer(Value key, Value answer) {
  Value prompt = segno_top_frame, target = driver;
  for (Value entries = segno_extent;;) {
    const Frame &frame = view<Frame>(prompt);
    if (!hasOnlyMarks(entries) || frame.getKind() > Frame::Base)
      return;
    if (stops(frame, makeFixnum(1), key))
      break;
    if (isNative(frame))
      target = frame.data;
    entries = frame.extent;
    prompt = frame.next;
  }
  segno_top_frame = prompt;
  segno_extent = 0;
  driver = target;
  jumpTo({.answer = answer});
}

void abi::segno_frames_discard(Value outside, Value attached) {
  const Attached &held = getAttached(attached);
  Abort abort =
      makeDiscard(makeFixnum(1), startDiscarding(outside, held.k, held.mode));
  if (Value winder = segno_frames_is_pending())
    push(makeDiscarding(abort, winder), 0);
  else
    push(makeUnwinding(abort), 0);
}

Value abi::segno_frames_take_abort() { return std::exchange(takenAbort, 0); }

//===----------------------------------------------------------------------===//
// Driving
//===----------------------------------------------------------------------===//

/// Pops the frame that a segment has returned to.
[[gnu::noinline]] static Action returnToTop() {
  if (getTop().getKind() == Frame::Joint)
    return {.segment = segno_frames_pop_joint()};
  // A clean-up need not poll, and has no answer that could move.
  if (getTop().getKind() == Frame::Unwinding && segno_hp >= segno_limit)
    segno_collect(segno_sp);
  const Frame &top = pop();
  switch (top.getKind()) {
  case Frame::Handler:
    if (!top.more)
      break;
    pushJoint(top.outside, top.getResultType());
    return {.segment = top.more};
  case Frame::Trap:
    if (!isFixnum(top.data))
      return {top.data};
    segno_site = getFixnum(top.data);
    failControl("wrong answer type: the delimiter has another");
  case Frame::Discarding:
    if (!top.more)
      segno_frames_proceed();
    return goOnDiscarding(view<Abort>(top.data),
                          top.more ? top.more : segno_frames_is_pending());
  case Frame::Unwinding:
    return unwind(view<Abort>(top.data));
  default:
    break;
  }
  return {.segment = top.outside};
}

/// An answer is one word, and any more wait in `segno_arguments`. Nothing
/// collects while it is live, so it passes from segment to segment whatever its
/// types.
static Value drive(const Driver &self, Action action) {
  for (Value answer = action.answer;;) {
    if (action.thunk)
      answer = entry.module->callThunk(action.thunk);
    else if (!isEmpty(action.segment))
      answer = entry.module->resume(action.segment, answer);
    if (driver != toWord(&self))
      jumpTo({.answer = answer});
    if (isNative(getTop())) {
      pass();
      return answer;
    }
    action = getTop().getKind() == Frame::Prompt
                 ? Action{.segment = pop().outside}
                 : returnToTop();
    if (driver != toWord(&self))
      jumpTo({action.thunk, action.segment, answer});
  }
}

static Value startDriver(Driver &self, Action first) {
  driver = toWord(&self);
  self.sp = segno_sp;
  nextAction = first;
  _setjmp(self.start);
  segno_sp = self.sp;
  return drive(self, nextAction);
}

static Value run(Frame::Kind kind, Value thunk, Value module = 0) {
  Driver self;
  push({.shape = Frame::makeShape(kind) | Frame::wide,
        .data = driver,
        .more = module},
       0);
  return startDriver(self, {thunk});
}

/// Runs on top of the native stack as it is.
static void unwindForError(bool runsCleanups) {
  segno_pending_winder = takenAbort = 0;
  if (!runsCleanups)
    for (;;)
      popFailed();
  Driver self;
  entry.isFailing = true;
  returnToModule();
  Action first = unwind({});
  segno_hp = abandonNursery();
  segno_sp = catcher.roots ? catcher.roots : memory.roots.begin;
  startDriver(self, first);
}

static void traceRegisters(Collector &collector) {
  if (segno_peeked_top != segno_top_frame)
    segno_peeked_top = segno_peeked = 0;
  for (Value *root : {&segno_top_frame, &segno_extent, &segno_pending_winder,
                      &takenAbort, &segno_peeked_top, &segno_peeked})
    collector.trace({root, 1});
  memset(segno_found_frames, 0, sizeof(segno_found_frames));
  forgetMarks();
}

Value abi::segno_frames_run(Value thunk) { return run(Frame::Base, thunk); }

Value abi::segno_frames_enter(Value thunk) {
  collectorHooks.traceRegisters = traceRegisters;
  auto *outer = std::exchange(catcher.unwind, unwindForError);
  Value answer = run(Frame::Root, thunk, toWord(entry.module));
  catcher.unwind = outer;
  return answer;
}
