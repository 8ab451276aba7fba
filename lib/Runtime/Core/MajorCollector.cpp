//===- MajorCollector.cpp - Compacting the whole heap in place ------------===//
//
// A copy would need room for all that is live twice over. This collector marks
// instead, with a bit for each live word, and then slides the live words down
// in their order. A word's new place follows from the number of bits before
// its own, so no object needs room for a forwarding address.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Collectors.h"

#include <algorithm>
#include <utility>

namespace segno::runtime {

namespace {
/// The marks of 64 neighbouring words. Between collections no bit is set.
struct Line {
  static constexpr size_t words = 64;
  static constexpr uint64_t full = ~uint64_t(0);

  uint64_t bits;
  /// Where the first live word goes.
  uint64_t destination;
};
static_assert(Line::words * sizeof(Value) / sizeof(Line) == heapBytesPerMark);

/// A view of the lines, from the old region's first to the side's last.
class Marks {
public:
  Marks()
      : start(reinterpret_cast<uintptr_t>(memory.old.begin)),
        lines(reinterpret_cast<Line *>(memory.marks.begin)) {}

  bool isSet(Value object) const {
    return getLine(object).bits >> getBit(object) & 1;
  }

  /// Marks the word at this address, which may have a tag.
  void set(Value address) const {
    getLine(address).bits |= uint64_t(1) << getBit(address);
  }

  void set(Value address, size_t words) const {
    Line *line = &getLine(address);
    uint64_t bits = Line::full << getBit(address);
    size_t end = getBit(address) + words;
    for (; end > Line::words; end -= Line::words, bits = Line::full)
      line++->bits |= bits;
    line->bits |= bits & Line::full >> (Line::words - end);
  }

  /// Returns the first marked word from `word` on, or else `end`.
  Value *findNext(Value *word, Value *end) const {
    while (word < end) {
      unsigned bit = getBit(addTag(word, 0));
      if (uint64_t bits = getLine(addTag(word, 0)).bits >> bit)
        return word + std::countr_zero(bits);
      word += Line::words - bit;
    }
    return end;
  }

  Value relocate(Value object) const {
    const Line &line = getLine(object);
    uint64_t before = line.bits & ~(Line::full << getBit(object));
    return line.destination + std::popcount(before) * sizeof(Value) +
           getTag(object);
  }

  /// Visits each line of `part` that has a mark, with its first word.
  template <typename Visit>
  void forEachLine(Region part, Visit visit) const {
    Line *line = &getLine(addTag(part.begin, 0));
    for (Value *words = part.begin; words < part.end;
         words += Line::words, ++line)
      if (line->bits)
        visit(*line, words);
  }

private:
  Line &getLine(Value address) const {
    return lines[(address - start) / sizeof(Value) / Line::words];
  }
  /// Each region starts at a multiple of a line's size.
  static unsigned getBit(Value address) {
    return address / sizeof(Value) % Line::words;
  }

  Value start;
  Line *lines;
};
} // namespace

static AddressRange getMovable() { return {memory.old.begin, memory.side.end}; }

//===----------------------------------------------------------------------===//
// Marking
//===----------------------------------------------------------------------===//

static void markIndex(Value immediate) {
  WeakIndices *indices =
      collectorHooks.weakIndices[getImmediateNumber(immediate)];
  if (indices && getPayload(immediate) < indices->marks.size())
    indices->marks[getPayload(immediate)] = WeakIndices::Mark::Seen;
}

[[gnu::always_inline]] inline void MajorCollector::markOutside(Value value) {
  if (getTag(value) == OtherTag) {
    // The frames' headers come here too.
    if (collectorHooks.firstWeakIndices && !isHeader(value))
      markIndex(value);
  } else if (isObject(value) && (getHeader(value) & largeFlag) &&
             !std::exchange(LargeObject::of(value).isMarked, true) &&
             getKind(value) < firstRawKind) {
    ownRoots.push(getSlots(value));
    pending.push(getSlots(value));
  }
}

/// An object that waits to be looked into has only its first word marked.
///
/// A minor collection puts most objects after those that lead to them, so a
/// finger goes up through the old region, and an object ahead of it just waits
/// for it there. Any other waits in a short queue, which gives it time to reach
/// the cache, or else on the stack.
void MajorCollector::mark() {
  constexpr size_t queueLength = 32;
  const Marks marks;
  const AddressRange movable = getMovable();
  Value *const oldTop = parts[0].end, *const bottom = memory.markStack.begin;
  Value *finger = memory.old.begin, *sp = bottom, *queue[queueLength];
  size_t added = 0, taken = 0;
  std::span<Value> roots;

  auto enqueue = [&](Value *object) {
    __builtin_prefetch(object);
    queue[added++ % queueLength] = object;
  };
  auto reach = [&](Value value) __attribute__((always_inline)) {
    if (isFixnum(value))
      return;
    if (!movable.holds(value))
      return markOutside(value);
    Value *object = getAddress(value);
    if (object >= finger && object < oldTop)
      return marks.set(value);
    if (marks.isSet(value))
      return;
    marks.set(value);
    if (added - taken < queueLength)
      enqueue(object);
    else
      *sp++ = value;
  };
  // Returns the size of the object.
  auto lookInto = [&](Value *object) __attribute__((always_inline)) -> size_t {
    Value first = object[0];
    if (!isHeader(first)) {
      reach(first);
      reach(object[1]);
      return 2;
    }
    size_t traced = 0, raw = 0;
    if (isDescriptor(first)) {
      traced = getDescriptor(first).tracedWords;
      raw = getDescriptor(first).rawWords;
    } else if (getHeaderKind(first) < firstRawKind) {
      traced = first >> sizeShift;
    } else {
      raw = countPayloadWords(first);
      if (getHeaderKind(first) == Kind::Owner)
        trace(collectorHooks.getOwnedRoots(addTag(object, ObjectTag)));
    }
    for (Value value : std::span(object + 1, traced))
      reach(value);
    return 1 + traced + raw;
  };

  auto isQueueShort = [&] { return added - taken < queueLength / 2; };
  for (;;) {
    while (sp != bottom && isQueueShort())
      enqueue(getAddress(*--sp));
    for (; !roots.empty() && isQueueShort(); roots = roots.subspan(1))
      reach(roots.front());

    if (added != taken) {
      Value *object = queue[taken++ % queueLength];
      marks.set(addTag(object, 0), lookInto(object));
    } else if (!pending.empty()) {
      roots = pending.pop();
    } else {
      Value *run = finger = marks.findNext(finger, oldTop);
      if (run == oldTop)
        return;
      do
        finger += lookInto(finger);
      while (added == taken && finger != oldTop &&
             marks.isSet(addTag(finger, 0)));
      marks.set(addTag(run, 0), finger - run);
    }
  }
}

void MajorCollector::trace(std::span<Value> roots) {
  if (roots.empty())
    return;
  givenRoots.push(roots);
  pending.push(roots);
}

void MajorCollector::traceFrames(Value *bottom, Value *sp) {
  for (Value *word = sp; word != bottom && *--word != seenFrameHeader;)
    if (*word == freshFrameHeader)
      *word = seenFrameHeader;
  ownRoots.push({bottom, sp});
  pending.push({bottom, sp});
}

Value *MajorCollector::finishTracing() {
  mark();
  top = firstHole = memory.old.begin;
  for (Region part : parts)
    Marks().forEachLine(part, [&](Line &line, Value *words) {
      if (words == firstHole && part.begin == memory.old.begin)
        firstHole += std::countr_one(line.bits);
      line.destination = addTag(top, 0);
      top += std::popcount(line.bits);
    });

  // A few holes are not worth a pass over everything.
  auto [old, nursery, side] = parts;
  staysInPlace = nursery.getBytes() + side.getBytes() == 0 &&
                 old.end - top <= (old.end - old.begin) / 16;
  return staysInPlace ? old.end : top;
}

Value MajorCollector::findSurvivor(Value value) const {
  if (getMovable().holds(value)) {
    if (!Marks().isSet(value))
      return 0;
    return staysInPlace ? value : Marks().relocate(value);
  }
  bool isDead = isObject(value) && (getHeader(value) & largeFlag) &&
                !LargeObject::of(value).isMarked;
  return isDead ? 0 : value;
}

//===----------------------------------------------------------------------===//
// Compacting
//===----------------------------------------------------------------------===//

void MajorCollector::slide() {
  for (Region part : parts)
    Marks().forEachLine(part, [](const Line &line, const Value *words) {
      auto *to = reinterpret_cast<Value *>(line.destination);
      if (line.bits != Line::full)
        for (uint64_t bits = line.bits; bits; bits &= bits - 1)
          *to++ = words[std::countr_zero(bits)];
      else if (to != words)
        memmove(to, words, Line::words * sizeof(Value));
    });
}

void MajorCollector::updatePointers() {
  const Marks marks;
  const AddressRange moved(firstHole, memory.side.end);
  auto update = [&](Value &place) __attribute__((always_inline)) {
    if (moved.holds(place))
      place = marks.relocate(place);
  };
  Value *end = top;
  scanObjects(memory.old.begin, end, update);
  for (std::span<Value> roots : ownRoots)
    for (Value &root : roots)
      update(root);

  // A root that was given twice must move once, so it leaves the range for now.
  constexpr Value updated = Value(1) << 63;
  for (std::span<Value> roots : givenRoots)
    for (Value &root : roots)
      if (moved.holds(root))
        root = marks.relocate(root) | updated;
  const AddressRange movable = getMovable();
  for (std::span<Value> roots : givenRoots)
    for (Value &root : roots)
      if (movable.holds(root ^ updated))
        root ^= updated;
}

bool MajorCollector::compact() {
  if (!staysInPlace) {
    slide();
    updatePointers();
  }
  for (Region part : parts)
    Marks().forEachLine(part, [](Line &line, Value *) { line.bits = 0; });
  return !staysInPlace;
}

} // namespace segno::runtime
