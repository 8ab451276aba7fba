//===- Memory.h - The address space and its limit -------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_MEMORY_H
#define SEGNO_LIB_RUNTIME_CORE_MEMORY_H

#include "Runtime/Core/Value.h"

namespace segno::runtime {

constexpr size_t megabyte = size_t(1) << 20;
constexpr size_t minLimit = 4 * megabyte;
constexpr size_t maxNurseryBytes = 32 * megabyte;
/// So much of each stack's guard can be opened, for an error's sake.
constexpr size_t reserveBytes = 4 * megabyte;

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

/// One mapping holds these, in this order. Whatever a collection moves is in
/// one range of addresses.
struct AddressSpace {
  Region signalStack, stackGuard, stack, roots, rootsGuard, arguments;
  Region old, nursery, side;
  /// For a major collection: the marks of those three, and the objects that it
  /// has yet to look into.
  Region marks, markStack;
  /// The most bytes that the heap, the stacks and the runtime's tables may
  /// take. Until it is settled it may be too high, so ask `exceedsLimit`.
  size_t limit;
  Region whole;
  size_t openReserveBytes;
  /// A stack has reached its guard, and the error is still to come.
  bool isTooDeep;
};
extern SEGNO_PER_HEAP AddressSpace memory;

/// The old region has room for all that is old and all that is young, even when
/// clean-ups have gone over the limit.
constexpr size_t getOldBytes(size_t halfLimit, size_t nurseryBytes) {
  return 3 * halfLimit + nurseryBytes;
}
/// So many bytes of the heap need one of `marks`.
constexpr size_t heapBytesPerMark = 32;
/// And so many at most one of `markStack`: an object on it has a word of its
/// own, and one in the object that led to it.
constexpr size_t heapBytesPerStacked = 2;

/// Reading the control groups would add a tenth to a small program's time. With
/// `mayDefer` the limit ignores them and the stacks are short, until the first
/// need for more memory calls `settleLimit`.
void reserveMemory(bool mayDefer);
void unmapMemory();
/// Gives back the stacks' pages, but for those in use.
void releaseStacks(size_t stackBytes, size_t rootBytes);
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

/// For a place where the heap and its tables are whole. Under a `segno_try`
/// this is an error like any other, and elsewhere it is `exitOutOfMemory`.
[[noreturn]] void failOutOfMemory(const char *cause);
/// Ends the process, and runs no clean-up.
[[noreturn]] void exitOutOfMemory(const char *cause);

inline constexpr char tooDeep[] = "the recursion is too deep";
[[noreturn]] void failTooDeep();

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_MEMORY_H
