//===- Extents.cpp - Clean-ups and winders within one segment -------------===//

#include "Runtime/Core/Frames/Frames.h"

using namespace segno;
using namespace segno::runtime;

Value runtime::extent;

static void add(Extent::Kind kind, Value first, Value second = 0) {
  int64_t winders = countWinders(extent) + (kind == Extent::Winder);
  extent = makeRecord(Extent{kind, first, second, extent, findWinder(extent),
                             makeFixnum(winders)});
}

void abi::segno_frames_add_cleanup(Value thunk) { add(Extent::Cleanup, thunk); }

void abi::segno_frames_add_winder(Value before, Value after) {
  add(Extent::Winder, before, after);
}

void abi::segno_frames_add_owner(Value k, Value mode) {
  add(Extent::Owner, k, mode);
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
