//===- Process.cpp - Memory and stacks, on WASI ---------------------------===//
//
// Memory only grows, though a page still costs nothing until it is touched.
// Code stays on the stack of its caller. Calls wait on a stack of the engine's,
// which no code can see, so their number has a limit.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Entry.h"
#include "Runtime/Core/Failure.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Core/Program.h"
#include "Runtime/Core/Stacks.h"
#include "Runtime/Core/Wasi/Depth.h"

#include <algorithm>
#include <cstdio>
#include <unistd.h>
#include <utility>

using namespace segno;
using namespace segno::runtime;

uint32_t segno_depth, segno_depth_limit;
const char *segno_stack_limit;
const Value *segno_roots_limit;
// NOLINTNEXTLINE(readability-identifier-naming): compiled code names it.
Value *segno_returned_hp;

//===----------------------------------------------------------------------===//
// Memory
//===----------------------------------------------------------------------===//

/// The regions take over three times the limit, of 4 GB of addresses.
static constexpr size_t defaultLimit = 512 * megabyte;
static constexpr size_t maxLimit = 1024 * megabyte;

static size_t roundToMegabytes(size_t bytes) {
  return (bytes + megabyte - 1) / megabyte * megabyte;
}

static bool tryToReserve() {
  size_t half = roundToMegabytes(memory.limit / 2);
  size_t nursery = std::min(half, maxNurseryBytes) + megabyte;
  size_t old = getOldBytes(half, nursery);
  // The roots come last, so that no other pointer is above their limit.
  const struct {
    Region &region;
    size_t bytes;
  } plan[] = {{memory.arguments, 8 * megabyte},
              {memory.old, old},
              {memory.nursery, nursery},
              {memory.side, half},
              {memory.marks,
               roundToMegabytes((old + nursery + half) / heapBytesPerMark)},
              {memory.markStack, roundToMegabytes(old / heapBytesPerStacked)},
              {memory.roots, half / 4},
              {memory.rootsGuard, reserveBytes}};
  constexpr size_t pageBytes = 1 << 16;
  size_t total = 0;
  for (const auto &part : plan)
    total += part.bytes;
  size_t page = __builtin_wasm_memory_grow(0, total / pageBytes);
  if (page == SIZE_MAX)
    return false;
  auto *next = reinterpret_cast<Value *>(page * pageBytes);
  for (const auto &part : plan) {
    part.region = {next, next + part.bytes / sizeof(Value)};
    next = part.region.end;
  }
  return true;
}

void runtime::reserveMemory(bool) {
  memory.limit = std::clamp(getSizeSetting("SEGNO_MAX_MEMORY", defaultLimit),
                            minLimit, maxLimit);
  while (!tryToReserve())
    if ((memory.limit /= 2) < minLimit)
      segno_fail("error: out of memory: cannot reserve addresses for the heap");
  memory.stack = {__stack_low, __stack_high};
  segno_roots_limit = memory.roots.end;
}

void *runtime::mapPages(size_t bytes) {
  void *pages = calloc(bytes, 1);
  if (!pages)
    failOutOfMemory("the system has no more");
  return pages;
}

bool runtime::settleLimit() { return false; }
void runtime::unmapMemory() {}
void runtime::releaseStacks(size_t, size_t) {}
void Region::release(size_t) const {}

//===----------------------------------------------------------------------===//
// Stacks
//===----------------------------------------------------------------------===//

/// With frames of a usual size, this fits the 1 MB that Node has by default.
static constexpr uint32_t defaultDepth = 3000;
/// For the clean-ups of an error.
static constexpr uint32_t reserveDepth = 200;
static uint32_t maxDepth, failedDepth;

static void setLimits(bool opensReserve) {
  size_t margin = (__stack_high - __stack_low) / (opensReserve ? 32 : 16);
  segno_stack_limit = reinterpret_cast<const char *>(__stack_low + margin);
  segno_depth_limit = maxDepth + (opensReserve ? reserveDepth : 0);
  memory.openReserveBytes = opensReserve ? reserveBytes / 2 : 0;
  segno_roots_limit =
      memory.roots.end + memory.openReserveBytes / sizeof(Value);
}

void segno_reach_limit() {
  if (!maxDepth) {
    maxDepth = std::min<size_t>(getSizeSetting("SEGNO_MAX_DEPTH", defaultDepth),
                                INT32_MAX);
    return setLimits(/*opensReserve=*/false);
  }
  char message[128] = "error: the recursion is too deep: a stack is full";
  if (segno_depth >= maxDepth)
    snprintf(message, sizeof(message),
             "error: the recursion is too deep (the limit is %u calls; "
             "SEGNO_MAX_DEPTH sets it)",
             maxDepth);
  if (!process::catcher.landing)
    process::exitWithMessage(message);
  failedDepth = segno_depth;
  setLimits(/*opensReserve=*/process::catcher.unwind != nullptr);
  process::startFailure(message,
                        !std::exchange(process::catcher.isExhausted, true));
}

void runtime::closeReserve() {
  if (segno_depth <= failedDepth)
    setLimits(/*opensReserve=*/false);
}

void runtime::callOnOwnStack(void (*body)(void *), void *data) { body(data); }
void runtime::watchGuards() {}
void runtime::stopWatchingGuards() {}

void segno_run_program(int argc, char **argv, void (*program)()) {
  commandLine = {argv, size_t(argc)};
  program();
  exit(0);
}
