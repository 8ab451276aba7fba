//===- Extents.cpp - Clean-ups, winders and marks within one segment ------===//

#include "Runtime/Core/Frames/Frames.h"

using namespace segno;
using namespace segno::runtime;

static void add(Extent::Kind kind, Value first, Value second = 0,
                Value segment = 0) {
  int64_t winders = countWinders(extent) + (kind == Extent::Winder);
  extent = makeRecord(Extent{kind, first, second, extent, findWinder(extent),
                             makeFixnum(winders), findMark(extent), segment});
}

void abi::segno_frames_add_cleanup(Value thunk) { add(Extent::Cleanup, thunk); }

void abi::segno_frames_add_winder(Value before, Value after) {
  add(Extent::Winder, before, after);
}

void abi::segno_frames_add_owner(Value k, Value mode) {
  add(Extent::Owner, k, mode);
}

void abi::segno_frames_add_mark(Value key, Value value) {
  add(Extent::Mark, key, value);
}

Value abi::segno_frames_add_tail_mark(Value key, Value value, Value segment) {
  add(Extent::Mark, key, value, segment);
  return segment;
}

Value abi::segno_frames_replace_mark(Value key, Value value, Value segment) {
  if (!extent || view<Extent>(extent).segment != segment ||
      view<Extent>(extent).first != key)
    return 0;
  segno_frames_leave();
  return segno_frames_add_tail_mark(key, value, segment);
}

void abi::segno_frames_leave() { extent = view<Extent>(extent).next; }

void abi::segno_frames_release(Value k) {
  if (extent && view<Extent>(extent).kind == Extent::Owner &&
      view<Extent>(extent).first == k)
    segno_frames_leave();
}

void abi::segno_frames_hide(Value selector, Value key) {
  Value top = segno_top_frame, inner = extent;
  segno_top_frame = findFrame(selector, key);
  pop();
  add(Extent::Hidden, top, inner);
}

void abi::segno_frames_unhide() {
  const Extent &hidden = view<Extent>(extent);
  segno_top_frame = hidden.first;
  extent = hidden.second;
}
