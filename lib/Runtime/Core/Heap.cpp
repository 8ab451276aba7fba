//===- Heap.cpp - The generations, and when to collect them ---------------===//
//
// A minor collection moves all young survivors to the old region, so afterwards
// nothing is young: no root frame or global needs a second look. A major one
// compacts old and young, once the heap has grown in proportion to its size.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Core/Clock.h"
#include "Runtime/Core/Collectors.h"
#include "Runtime/Core/Failure.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Core/System.h"
#include "Runtime/Core/Trace/ABI.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cinttypes>
#include <cstdio>
#include <utility>

namespace segno::abi {
SEGNO_PER_HEAP Value *segno_limit, *segno_hp, *segno_sp, *segno_arguments;
SEGNO_PER_HEAP uint64_t segno_young_base, segno_young_size;
SEGNO_PER_HEAP Value segno_frames = noFrames;
} // namespace segno::abi

namespace segno::runtime {

SEGNO_PER_HEAP Value *sideTop, *sideLimit;
SEGNO_PER_HEAP CollectorHooks collectorHooks;

/// Half of a usual L2 cache.
static constexpr size_t cachedNurseryBytes = megabyte / 2;
/// With its slack, this ends where a huge page does.
static constexpr size_t grownNurseryBytes =
    26 * megabyte - nurserySlackWords * sizeof(Value);
static constexpr size_t largeObjectWords = megabyte / sizeof(Value);
/// So much of an emptied region stays mapped, ready for its next turn.
static constexpr size_t residentBytes = 8 * megabyte;
static constexpr size_t maxRememberedSlots = size_t(1) << 16;

namespace {
struct Heap {
  /// The nursery's present size, and the range in which that adapts.
  size_t nurseryBytes, minNurseryBytes, maxNurseryBytes;
  Value *oldTop;
  /// The next collection is major if the heap has grown to this.
  size_t majorBytes;
  /// What the old region holds, and the most since its pages were given back.
  size_t oldBytes, touchedOldBytes;
  /// Whether most of what the last minor collection met survived.
  bool isGrowing;
  /// Large objects, the blocks that objects own, and those of `reallocate`.
  size_t largeBytes, externalBytes, blockBytes;
  /// The most that `blockBytes` may come to in a collection. 0 outside one.
  size_t maxBlockBytes;
  /// What a collection might free of those, that they have gained since the
  /// last collection.
  size_t freshBytes;
  /// The most that the stacks took since they were trimmed, and since the last
  /// major collection.
  size_t touchedStackBytes, recentStackBytes;

  StaticBuffer<Value *> remembered;
  /// Some of those, by address, so that a slot in constant use is there once.
  std::array<Value *, 16> lastRemembered;
  StaticBuffer<std::span<Value>> globals;
  StaticBuffer<LargeObject *> large;
  /// The large objects from this index on may hold young values anywhere.
  size_t firstFreshLarge;

  double collectingMilliseconds;
  uint64_t wordsAllocated, wordsAbandoned, collections, majorCollections;
};
} // namespace
static SEGNO_PER_HEAP Heap heap = {};

static size_t countBytes(const void *begin, const void *end) {
  return static_cast<const char *>(end) - static_cast<const char *>(begin);
}

size_t getHeapBytes() {
  return heap.oldBytes + heap.largeBytes + heap.externalBytes + heap.blockBytes;
}

static void requestCollection() { segno_limit = memory.nursery.begin; }

static void resetYoungRegions() {
  size_t words = heap.nurseryBytes / sizeof(Value);
  segno_hp = memory.nursery.begin;
  segno_limit = segno_hp + words;
  sideTop = memory.side.begin;
  sideLimit = sideTop + words;
  heap.freshBytes = 0;
}

static size_t getMinMajorBytes() {
  return std::min(8 * heap.minNurseryBytes + 1024, memory.limit / 8);
}

static bool wantsStatistics() {
  const char *wanted = getenv("SEGNO_STATS");
  return wanted && *wanted == '1';
}

static void printStatistics() {
  if (!heap.nurseryBytes)
    return;
  fflush(stdout);
  fprintf(stderr,
          "segno: %" PRIu64 " words allocated, %" PRIu64
          " collections, %" PRIu64 " major\n",
          countWordsAllocated(), heap.collections, heap.majorCollections);
}

static size_t getMostNurseryBytes() {
  return std::min(maxNurseryBytes, memory.limit / 16);
}

void setUpHeap() {
  size_t most = getMostNurseryBytes();
  size_t fixed = std::min(getSizeSetting("SEGNO_NURSERY", 0), most);
  heap.minNurseryBytes = fixed ? fixed : std::min(cachedNurseryBytes, most);
  heap.maxNurseryBytes = fixed ? fixed : std::min(grownNurseryBytes, most);
  heap.nurseryBytes = heap.minNurseryBytes;
  heap.oldTop = memory.old.begin;
  heap.majorBytes = getMinMajorBytes();
  segno_young_base = reinterpret_cast<uintptr_t>(memory.nursery.begin);
  segno_young_size = countBytes(memory.nursery.begin, memory.side.end);
  segno_sp = memory.roots.begin;
  segno_arguments = memory.arguments.begin;
  resetYoungRegions();
  static std::atomic_flag isRegistered;
  if (wantsStatistics() && !isRegistered.test_and_set())
    atexit(printStatistics);
}

void tearDownHeap() {
  if (wantsStatistics())
    printStatistics();
  for (LargeObject *large : heap.large)
    munmap(large, large->bytes);
  heap.large.release();
  heap.remembered.release();
  heap.globals.release();
  heap = {};
  segno_hp = sideTop = nullptr;
}

void addGlobals(std::span<Value> globals) { heap.globals.push(globals); }

Value *abandonNursery() {
  Value *end = memory.nursery.begin + heap.nurseryBytes / sizeof(Value) +
               nurserySlackWords;
  heap.wordsAbandoned += end - segno_hp;
  return end;
}

//===----------------------------------------------------------------------===//
// Allocation
//===----------------------------------------------------------------------===//

static constexpr char heapFull[] = "the heap is full";
[[noreturn]] static void failHeapFull() { failOutOfMemory(heapFull); }

/// The clean-ups that follow a lack of memory may go over the limit. The
/// collection that found the lack may itself have kept a quarter too much.
static size_t getAllowedBytes() {
  return memory.limit + (process::catcher.isExhausted ? memory.limit / 2 : 0);
}

void extendSide(size_t words) {
  settleLimit();
  requestCollection();
  sideLimit = memory.side.end;
  if (size_t(sideLimit - sideTop) < words)
    failHeapFull();
}

void noteFreshBytes(size_t bytes) {
  if (exceedsLimit(heap.largeBytes + heap.externalBytes + heap.blockBytes))
    failHeapFull();
  if ((heap.freshBytes += bytes) > heap.nurseryBytes)
    requestCollection();
}

void hastenMajorCollection(size_t bytes) {
  heap.majorBytes -= std::min(bytes, heap.majorBytes);
}

void chargeExternalBytes(int64_t bytes) {
  heap.externalBytes += bytes;
  if (bytes > 0)
    noteFreshBytes(bytes);
}

static Value allocateLarge(Value header, size_t words) {
  size_t bytes = sizeof(LargeObject) + words * sizeof(Value);
  if (exceedsLimit(heap.largeBytes + heap.externalBytes + heap.blockBytes +
                   bytes))
    failHeapFull();
  auto *large = static_cast<LargeObject *>(mapPages(bytes));
  heap.largeBytes += bytes;
  heap.wordsAllocated += words;
  noteFreshBytes(bytes);
  large->bytes = bytes;
  heap.large.push(large);
  getHeader(large->get()) = header | largeFlag;
  return large->get();
}

Value allocateBigObject(Kind kind, size_t size) {
  if (exceedsLimit(size))
    failHeapFull();
  Value header = makeHeader(kind, size);
  size_t words = 1 + countPayloadWords(header);
  return words >= largeObjectWords ? allocateLarge(header, words)
                                   : allocateBeside(header);
}

Value copyToObject(Kind kind, std::span<const Value> words) {
  Value object = allocateObject(kind, words.size());
  std::ranges::copy(words, &slot(object, 0));
  return object;
}

/// A loop can store without ever reaching a poll, so the set must not grow with
/// the number of stores.
[[gnu::noinline]] static void rememberInFullSet(Value *place) {
  StaticBuffer<Value *> &slots = heap.remembered;
  if (slots.size() >= maxRememberedSlots) {
    if (segno_limit == memory.nursery.begin) {
      std::sort(slots.begin(), slots.end());
      slots.truncate(std::unique(slots.begin(), slots.end()) - slots.begin());
    }
    slots.reserve(2 * slots.size());
    requestCollection();
  }
  slots.push(place);
}

//===----------------------------------------------------------------------===//
// Blocks from malloc
//===----------------------------------------------------------------------===//

/// About what `malloc` adds to a block.
static constexpr size_t blockOverheadBytes = 24;

/// Gives back the old region's pages beyond `keptBytes`, which are all free.
static void trimOld(size_t keptBytes) {
  if (heap.touchedOldBytes <= keptBytes)
    return;
  memory.old.release(keptBytes);
  memory.marks.release(0);
  heap.touchedOldBytes = keptBytes;
}

static size_t getUsedBytes() {
  return getHeapBytes() + heap.nurseryBytes +
         countBytes(memory.side.begin, sideTop);
}

/// A collection gets some room for its tables even over the limit, since it has
/// yet to find out how much is dead.
static size_t getRoomToCollect() {
  size_t allowedBytes = getAllowedBytes();
  return std::max(allowedBytes - std::min(getUsedBytes(), allowedBytes),
                  memory.limit / 16);
}

bool hasRoomForBlock(size_t bytes) {
  // A collection is using the spare pages and the marks, so they must stay.
  if (heap.maxBlockBytes)
    return heap.blockBytes + bytes <= heap.maxBlockBytes;
  size_t usedBytes = bytes + getUsedBytes();
  size_t spareBytes = heap.touchedOldBytes - heap.oldBytes;
  if (!exceedsLimit(usedBytes + spareBytes) || !memory.limit)
    return true;
  if (usedBytes > getAllowedBytes())
    return false;
  trimOld(heap.oldBytes);
  return true;
}

void *reallocate(void *block, size_t oldBytes, size_t bytes) {
  heap.blockBytes += block ? bytes - oldBytes : bytes + blockOverheadBytes;
  // The caller's table is half changed, so nothing can go on.
  if (bytes > oldBytes && !hasRoomForBlock(0))
    exitOutOfMemory(heapFull);
  block = realloc(block, bytes);
  if (!block)
    exitOutOfMemory("the system has no more");
  return block;
}

void deallocate(void *block, size_t bytes) {
  if (block)
    heap.blockBytes -= bytes + blockOverheadBytes;
  free(block);
}

//===----------------------------------------------------------------------===//
// Collection
//===----------------------------------------------------------------------===//

/// Returns the new end of the old objects.
template <typename CollectorT>
static Value *finishTracing(CollectorT &collector, Value *sp) {
  collector.traceFrames(memory.roots.begin, sp);
  collector.trace({&segno_frames, 1});
  for (auto hook : {collectorHooks.traceRegisters, collectorHooks.traceHandles,
                    collectorHooks.traceBlocks})
    if (hook)
      hook(collector);
  Value *top = collector.finishTracing();
  for (auto hook : {collectorHooks.sweepOwners, collectorHooks.moveIdentities})
    if (hook)
      hook(collector);
  return top;
}

static void setOldTop(Value *top) {
  heap.oldTop = top;
  heap.oldBytes = countBytes(memory.old.begin, top);
  heap.touchedOldBytes = std::max(heap.touchedOldBytes, heap.oldBytes);
}

/// When much survives, a larger nursery gives it time to die, which is worth
/// more than staying in the cache.
static void adaptNursery(size_t survivedBytes) {
  if (survivedBytes > heap.nurseryBytes / 16)
    heap.nurseryBytes = std::min(2 * heap.nurseryBytes, heap.maxNurseryBytes);
  else if (survivedBytes < heap.nurseryBytes / 128)
    heap.nurseryBytes = std::max(heap.nurseryBytes / 2, heap.minNurseryBytes);
}

static void collectMinor(Value *sp) {
  Value *start = heap.oldTop;
  MinorCollector collector(start);
  collector.traceSlots(heap.remembered);
  for (LargeObject *large : std::span(heap.large).subspan(heap.firstFreshLarge))
    if (getKind(large->get()) < firstRawKind)
      collector.trace(getSlots(large->get()));
  setOldTop(finishTracing(collector, sp));
  size_t survivedBytes = countBytes(start, heap.oldTop);
  heap.isGrowing = survivedBytes > heap.nurseryBytes / 2;
  adaptNursery(survivedBytes);
}

static void sweepLargeObjects() {
  size_t kept = 0;
  for (LargeObject *large : heap.large) {
    if (large->isMarked) {
      large->isMarked = false;
      heap.large[kept++] = large;
    } else {
      heap.largeBytes -= large->bytes;
      munmap(large, large->bytes);
    }
  }
  heap.large.truncate(kept);
}

static void sweepWeakTables() {
  size_t oldBlockBytes = heap.blockBytes;
  for (WeakIndices *weak = collectorHooks.firstWeakIndices; weak;
       weak = weak->next)
    weak->sweep();
  // What no longer counts towards the limit must not stay with `malloc`.
  if (oldBlockBytes - heap.blockBytes > residentBytes)
    malloc_trim(0);
}

/// When the heap is growing, it is quicker to copy the young objects first, for
/// the old ones may then be able to stay where they are. Returns false if so.
static bool collectMajor(Value *sp, bool hasRoomToCopy) {
  Region nursery = {memory.nursery.begin, segno_hp};
  Region side = {memory.side.begin, sideTop};
  if (heap.isGrowing && hasRoomToCopy) {
    collectMinor(sp);
    nursery.end = nursery.begin;
    side.end = side.begin;
  }
  MajorCollector collector({{{memory.old.begin, heap.oldTop}, nursery, side}});
  for (std::span<Value> globals : heap.globals)
    collector.trace(globals);
  Value *top = finishTracing(collector, sp);
  bool hasMoved = collector.compact();
  setOldTop(top);
  sweepLargeObjects();
  sweepWeakTables();
  ++heap.majorCollections;
  return hasMoved;
}

/// Lets the heap grow by as much as a major collection has to trace, so that
/// their total cost is linear. The nursery may stand for a quarter of that
/// room. A large heap in which nothing was worth moving gets twice the room.
static void planMajorCollection(size_t rootBytes, bool hasMoved) {
  size_t workBytes = getHeapBytes() + rootBytes;
  for (std::span<Value> globals : heap.globals)
    workBytes += globals.size_bytes();
  size_t roomBytes = workBytes - std::min(workBytes / 4, heap.nurseryBytes);
  if (!hasMoved && workBytes > grownNurseryBytes)
    roomBytes *= 2;
  roomBytes = std::max(roomBytes, getMinMajorBytes());
  heap.majorBytes = getHeapBytes() + roomBytes;
  if (heap.touchedOldBytes > residentBytes)
    memory.markStack.release(megabyte);
  trimOld(heap.oldBytes +
          std::max(roomBytes, std::min(residentBytes, memory.limit / 8)));
}

/// Gives back the pages of a recursion that has returned, and not come again.
static void trimStacks(size_t stackBytes, size_t rootBytes) {
  size_t recentBytes = std::exchange(heap.recentStackBytes, 0);
  heap.touchedStackBytes = std::max(heap.touchedStackBytes, recentBytes);
  size_t neededBytes =
      recentBytes < memory.limit / 8 ? recentBytes : stackBytes + rootBytes;
  if (heap.touchedStackBytes < 2 * neededBytes + residentBytes)
    return;
  heap.touchedStackBytes = 0;
  releaseStacks(stackBytes, rootBytes);
}

/// Settling may lower the limit, here or at any time since the heap was set up.
static void fitNurseryToLimit() {
  settleLimit();
  for (size_t *bytes :
       {&heap.nurseryBytes, &heap.minNurseryBytes, &heap.maxNurseryBytes})
    *bytes = std::min(*bytes, getMostNurseryBytes());
}

/// Returns null, or else why the program cannot go on.
static const char *collect(Value *sp) {
  if (heap.collections == 0)
    fitNurseryToLimit();
  size_t sideBytes = countBytes(memory.side.begin, sideTop);
  size_t rootBytes = countBytes(memory.roots.begin, sp);
  size_t stackBytes = countBytes(__builtin_frame_address(0), memory.stack.end);
  heap.recentStackBytes =
      std::max(heap.recentStackBytes, stackBytes + rootBytes);
  // Old objects count half as much again, for what it takes to mark them.
  auto getPeakBytes = [&] {
    return getHeapBytes() + heap.oldBytes / 2 + stackBytes + rootBytes +
           2 * heap.nurseryBytes;
  };

  size_t allowedBytes = getAllowedBytes();
  const char *shortage = nullptr;
  bool hasRoom = getPeakBytes() < allowedBytes;
  heap.maxBlockBytes = heap.blockBytes + getRoomToCollect();
  if (getHeapBytes() < heap.majorBytes && hasRoom) {
    collectMinor(sp);
  } else {
    bool hasMoved = collectMajor(sp, hasRoom);
    trimStacks(stackBytes, rootBytes);
    // Any closer to the limit, the program would do little but collect.
    if (getPeakBytes() > allowedBytes - memory.limit / 16)
      shortage = stackBytes + rootBytes > getHeapBytes() ? tooDeep : heapFull;
    planMajorCollection(rootBytes, hasMoved);
  }
  heap.maxBlockBytes = 0;
  if (sideBytes > 2 * heap.nurseryBytes + residentBytes)
    memory.side.release(heap.nurseryBytes);
  heap.remembered.truncate(0);
  heap.lastRemembered = {};
  heap.firstFreshLarge = heap.large.size();
  ++heap.collections;
  return shortage;
}

void requestMajorCollection() {
  heap.majorBytes = 0;
  requestCollection();
}

uint64_t countCollections() { return heap.collections; }

uint64_t countWordsAllocated() {
  return heap.wordsAllocated + (segno_hp - memory.nursery.begin) +
         (sideTop - memory.side.begin);
}

uint64_t getMajorCollectionCount() { return heap.majorCollections; }

uint64_t countWordsUsed() {
  return countWordsAllocated() - heap.wordsAbandoned;
}

double getCollectingMilliseconds() { return heap.collectingMilliseconds; }

} // namespace segno::runtime

using namespace segno;
using namespace segno::runtime;

SEGNO_PER_HEAP LastFault abi::segno_last_fault;

Value *abi::segno_collect(Value *sp) {
  if (memory.isTooDeep)
    failTooDeep();
  heap.wordsAllocated = countWordsAllocated();
  // The exact clock takes longer than a small collection. Ticks even out.
  double start = readClock(CLOCK_MONOTONIC_COARSE);
  segno_last_fault = {};
  const char *shortage = collect(sp);
  heap.collectingMilliseconds += readClock(CLOCK_MONOTONIC_COARSE) - start;
  resetYoungRegions();
  // The collector itself may have reached the guard.
  if (shortage || memory.isTooDeep)
    failOutOfMemory(shortage ? shortage : tooDeep);
  return segno_hp;
}

void abi::segno_remember(Value *slot) {
  size_t index = reinterpret_cast<uintptr_t>(slot) / sizeof(Value) %
                 heap.lastRemembered.size();
  if (heap.lastRemembered[index] == slot)
    return;
  heap.lastRemembered[index] = slot;
  if (heap.remembered.full()) [[unlikely]]
    return rememberInFullSet(slot);
  heap.remembered.push(slot);
}

Value *abi::segno_allocate(uint64_t words) { return allocate(words); }

void abi::segno_add_globals(Value *globals, uint64_t count) {
  addGlobals({globals, size_t(count)});
}
