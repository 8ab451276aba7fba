//===- Memory.h - The address space and its limit -------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_MEMORY_H
#define SEGNO_LIB_RUNTIME_CORE_MEMORY_H

#include "Runtime/Core/Value.h"

namespace segno::runtime {

constexpr size_t megabyte = size_t(1) << 20;
constexpr size_t minLimit = 4 * megabyte;
constexpr size_t maxNurseryBytes = 32 * megabyte;

/// Reserved addresses. A page costs nothing until it is touched.
struct Region {
  Value *begin, *end;

  size_t getBytes() const { return (end - begin) * sizeof(Value); }
  bool contains(const void *address) const {
    return address >= begin && address < end;
  }
  /// Gives the pages back to the system, but for the first `keptBytes`.
  void release(size_t keptBytes) const;
};

/// One mapping holds these, in this order. The young regions lie between the
/// old ones so that whatever a collection empties is one range of addresses.
struct AddressSpace {
  Region stackGuard, stack, roots, rootsGuard, arguments;
  Region lowOld, nursery, side, highOld;
  /// The most bytes that the heap, the stacks and the runtime's tables may
  /// take. Until it is settled it may be too high, so ask `exceedsLimit`.
  size_t limit;
};
extern AddressSpace memory;

/// Reading the control groups would add a tenth to a small program's time. With
/// `mayDefer` the limit ignores them and the stacks are short, until the first
/// need for more memory calls `settleLimit`.
void reserveMemory(bool mayDefer);
/// Returns whether there was anything to do. A signal's handler may call it.
bool settleLimit();

inline bool exceedsLimit(size_t bytes) {
  if (bytes > minLimit / 2)
    settleLimit();
  return bytes > memory.limit;
}

/// Maps zeroed pages.
void *mapPages(size_t bytes);
/// Reads a size such as `512M` from the environment.
size_t getSizeSetting(const char *name, size_t otherwise);

[[noreturn]] void failOutOfMemory(const char *cause);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_MEMORY_H
