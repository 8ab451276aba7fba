//===- Collectors.h - The minor and the major collector -------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_COLLECTORS_H
#define SEGNO_LIB_RUNTIME_CORE_COLLECTORS_H

#include "Runtime/Core/Collector.h"
#include "Runtime/Core/Memory.h"

#include <array>

namespace segno::runtime {

/// Copies the young objects that are reachable to the end of the old ones.
class MinorCollector final : public Collector {
public:
  explicit MinorCollector(Value *oldTop)
      : Collector(/*isMajor=*/false), start(oldTop), top(oldTop) {}

  void trace(std::span<Value> roots) override;
  void traceSlots(std::span<Value *> slots);
  /// Stops at the first frame that an earlier collection has seen.
  void traceFrames(Value *bottom, Value *sp);
  /// Follows the roots to the end, and returns the new end of the old objects.
  Value *finishTracing();
  Value findSurvivor(Value value) const override;

private:
  Value *start, *top;
};

/// Marks all that is reachable, and slides it to the start of the old region.
class MajorCollector final : public Collector {
public:
  /// Takes the parts in use of the old region, the nursery and the side.
  explicit MajorCollector(std::array<Region, 3> parts)
      : Collector(/*isMajor=*/true), parts(parts) {}

  void trace(std::span<Value> roots) override;
  void traceFrames(Value *bottom, Value *sp);
  /// Follows the roots to the end, and returns where the old objects will end.
  Value *finishTracing();
  Value findSurvivor(Value value) const override;
  /// Moves the objects, and updates all that points to them. Returns false if
  /// that was not worth doing.
  bool compact();

private:
  void mark();
  void markOutside(Value value);
  void slide();
  void updatePointers();

  const std::array<Region, 3> parts;
  /// What `trace` was given, which may overlap, and the other values outside
  /// the regions, which do not.
  Buffer<std::span<Value>> givenRoots, ownRoots;
  /// Those that have been reached, but not yet followed.
  Buffer<std::span<Value>> pending;
  /// Nothing below this moves.
  Value *firstHole = nullptr;
  Value *top = nullptr;
  bool staysInPlace = false;
};

constexpr Value freshFrameHeader = makeHeader(Kind::FreshFrame, 0);
constexpr Value seenFrameHeader = makeHeader(Kind::SeenFrame, 0);

inline bool isHeader(Value word) {
  return (word & dataHeaderTag) == dataHeaderTag;
}

inline bool isDescriptor(Value header) {
  return (header & headerMask) == descriptorHeaderTag;
}

/// A range of addresses, which a loop keeps in registers.
class AddressRange {
public:
  AddressRange(const Value *begin, const Value *end)
      : start(reinterpret_cast<uintptr_t>(begin)),
        bytes((end - begin) * sizeof(Value)) {}

  bool holds(Value value) const {
    return value - start < bytes && isPointer(value);
  }

private:
  Value start, bytes;
};

/// Visits the values of the objects from `scan` up to `end`, which may grow
/// meanwhile. No value looks like a header, so this goes word by word: it needs
/// no header on a pair, and reads the others only to skip raw words.
template <typename Visit>
[[gnu::always_inline]] inline void scanObjects(Value *scan, Value *const &end,
                                               Visit visit) {
  while (scan != end) {
    Value word = *scan++;
    if (!isHeader(word)) {
      visit(scan[-1]);
    } else if (isDescriptor(word)) {
      const Descriptor &layout = getDescriptor(word);
      for (Value *last = scan + layout.tracedWords; scan != last; ++scan)
        visit(*scan);
      scan += layout.rawWords;
    } else if (getHeaderKind(word) >= firstRawKind) {
      scan += countPayloadWords(word);
    }
  }
}

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_COLLECTORS_H
