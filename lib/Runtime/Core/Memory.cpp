//===- Memory.cpp - The address space, on Linux ---------------------------===//

#include "Runtime/Core/Memory.h"
#include "Runtime/Core/ControlGroups.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <sys/mman.h>
#include <unistd.h>

namespace segno::runtime {

static SEGNO_PER_HEAP volatile bool isDeferred;

static constexpr size_t hugePageBytes = 2 * megabyte;
static constexpr size_t maxDefaultLimit = size_t(8) << 30;

static size_t roundToHugePages(size_t bytes) {
  return (bytes + hugePageBytes - 1) & ~(hugePageBytes - 1);
}

static void *tryToMap(size_t bytes) {
  void *pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

void *mapPages(size_t bytes) {
  void *pages = tryToMap(bytes);
  if (!pages)
    failOutOfMemory("the system has no more");
  madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

void Region::release(size_t keptBytes) const {
  keptBytes = roundToHugePages(keptBytes);
  if (keptBytes < getBytes())
    madvise(begin + keptBytes / sizeof(Value), getBytes() - keptBytes,
            MADV_DONTNEED);
}

static bool tryToReserve() {
  size_t half = roundToHugePages(memory.limit / 2);
  size_t nursery = std::min(half, maxNurseryBytes) + hugePageBytes;
  size_t old = roundToHugePages(getOldBytes(half, nursery));
  size_t guard = reserveBytes + hugePageBytes;
  const struct {
    Region &region;
    size_t bytes;
  } plan[] = {{memory.signalStack, hugePageBytes},
              {memory.stackGuard, guard},
              {memory.stack, half},
              {memory.roots, half},
              {memory.rootsGuard, guard},
              {memory.arguments, half},
              {memory.old, old},
              {memory.nursery, nursery},
              {memory.side, half},
              {memory.marks,
               roundToHugePages((old + nursery + half) / heapBytesPerMark)},
              {memory.markStack, roundToHugePages(old / heapBytesPerStacked)}};
  size_t total = hugePageBytes;
  for (const auto &part : plan)
    total += part.bytes;
  void *pages = tryToMap(total);
  if (!pages)
    return false;
  memory.whole.begin = static_cast<Value *>(pages);
  memory.whole.end = memory.whole.begin + total / sizeof(Value);
  auto *next = reinterpret_cast<Value *>(
      roundToHugePages(reinterpret_cast<uintptr_t>(pages)));
  for (const auto &part : plan) {
    part.region = {next, next + part.bytes / sizeof(Value)};
    next = part.region.end;
  }
  return true;
}

/// Gives the rest of each stack's addresses to its guard.
static void sizeStacks(size_t bytes) {
  size_t words = bytes / sizeof(Value);
  memory.stackGuard.end = memory.stack.begin = memory.stack.end - words;
  memory.rootsGuard.begin = memory.roots.end = memory.roots.begin + words;
}

/// Huge pages make growth several times cheaper, but clearing one would double
/// the time that a small program takes. So each region starts without them.
static void askForHugePages() {
  constexpr size_t skipped = hugePageBytes / sizeof(Value);
  madvise(memory.stack.begin, memory.stack.getBytes() - hugePageBytes,
          MADV_HUGEPAGE);
  for (Region region : {memory.roots, memory.old, memory.nursery, memory.side})
    madvise(region.begin + skipped, region.getBytes() - hugePageBytes,
            MADV_HUGEPAGE);
}

static size_t getMachineLimit() {
  size_t bytes = size_t(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  return std::min(bytes / 2, maxDefaultLimit);
}

static void heedControlGroups() {
  size_t bytes = getControlGroupLimit("/proc/self/cgroup", "/sys/fs/cgroup");
  memory.limit = std::clamp(bytes / 2, minLimit, memory.limit);
}

void reserveMemory(bool mayDefer) {
  size_t setting = getSizeSetting("SEGNO_MAX_MEMORY", 0);
  memory.limit = std::max(setting ? setting : getMachineLimit(), minLimit);
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  isDeferred = mayDefer && !setting && !sigismember(&blocked, SIGSEGV);
  if (!isDeferred && !setting)
    heedControlGroups();
  // Under `ulimit -v`, make do with less.
  while (!tryToReserve())
    if ((memory.limit /= 2) < minLimit)
      segno_fail("error: out of memory: cannot reserve addresses for the heap");

  if (isDeferred)
    sizeStacks(minLimit / 2);
  else
    askForHugePages();
  for (Region guard : {memory.stackGuard, memory.rootsGuard})
    mprotect(guard.begin, guard.getBytes(), PROT_NONE);
}

void unmapMemory() {
  munmap(memory.whole.begin, memory.whole.getBytes());
  memory = {};
}

void releaseStacks(size_t stackBytes, size_t rootBytes) {
  memory.roots.release(rootBytes);
  size_t usedBytes = (stackBytes / megabyte + 2) * megabyte;
  if (usedBytes < memory.stack.getBytes())
    madvise(memory.stack.begin, memory.stack.getBytes() - usedBytes,
            MADV_DONTNEED);
}

// This may itself reach the guard, so each step can be done twice.
bool settleLimit() {
  if (!isDeferred)
    return false;
  int outerError = errno;
  heedControlGroups();
  size_t half = roundToHugePages(memory.limit / 2);
  mprotect(memory.stack.end - half / sizeof(Value), half,
           PROT_READ | PROT_WRITE);
  mprotect(memory.roots.begin, half, PROT_READ | PROT_WRITE);
  sizeStacks(half);
  memory.side.end = memory.side.begin + half / sizeof(Value);
  askForHugePages();
  isDeferred = false;
  errno = outerError;
  return true;
}

} // namespace segno::runtime
