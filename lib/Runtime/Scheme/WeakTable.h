//===- WeakTable.h - What immediates stand for ----------------------------===//
//
// Some immediates are indices into a table outside the heap. A major collection
// marks the indices that it meets, and the table reuses the others.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_WEAKTABLE_H
#define SEGNO_LIB_RUNTIME_SCHEME_WEAKTABLE_H

#include "Runtime/Core/Collector.h"
#include "Runtime/Scheme/Values.h"

#include <utility>

namespace segno::runtime {

template <typename T>
class WeakTable {
public:
  size_t size() const { return entries.size(); }
  /// A free entry is `T{}`.
  T &operator[](size_t index) const { return entries[index]; }

  /// Takes the lowest free index.
  size_t add(T entry) {
    while (firstFree < size() && weak.marks[firstFree] != Mark::Free)
      ++firstFree;
    if (firstFree == size()) {
      entries.push(entry);
      weak.marks.push(Mark::Unseen);
    } else {
      // Free entries count as heap, and so put off the next collection. Unless
      // using them outweighs that, garbage alone makes the table grow for ever.
      hastenMajorCollection(4 * sizeof(T));
      entries[firstFree] = entry;
      weak.marks[firstFree] = Mark::Unseen;
    }
    return firstFree++;
  }

  /// Has each major collection mark the immediates of this kind, and then call
  /// `sweepTable`, which calls `sweep`.
  void watch(Immediate kind, void (*sweepTable)()) {
    if (!std::exchange(weak.sweep, sweepTable))
      weak.next = std::exchange(collectorHooks.firstWeakIndices, &weak);
    collectorHooks.weakIndices[getImmediateNumber(Value(kind))] = &weak;
  }

  /// Frees each unseen entry from `first` on, if `tryToRelease` agrees.
  template <typename Release>
  void sweep(size_t first, Release tryToRelease) {
    size_t end = firstFree = first;
    for (size_t index = first; index < size(); ++index) {
      Mark &mark = weak.marks[index];
      if (mark == Mark::Unseen && tryToRelease(entries[index])) {
        mark = Mark::Free;
        entries[index] = {};
      } else if (mark != Mark::Free) {
        mark = Mark::Unseen;
        end = index + 1;
      }
    }
    entries.shrink(end);
    weak.marks.shrink(end);
  }

private:
  using Mark = WeakIndices::Mark;

  StaticBuffer<T> entries;
  WeakIndices weak = {};
  /// No index below this is free.
  size_t firstFree = 0;
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_WEAKTABLE_H
