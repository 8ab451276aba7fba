//===- MinorCollector.cpp - Copying the young objects ---------------------===//
//
// Cheney's algorithm, which needs no stack however deep the data is, and takes
// no time over what is dead.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Collectors.h"

namespace segno::runtime {

static AddressRange getYoung() {
  return {memory.nursery.begin, memory.side.end};
}

static bool isForwarded(Value word) {
  return (word & ((1 << sizeShift) - 1)) == makeHeader(Kind::Forwarded, 0);
}

/// Most objects are a few words, too few to pay for a call to `memcpy`.
[[gnu::always_inline]] static inline void
copyWords(Value *to, const Value *from, size_t words) {
  if (words > 32) {
    memcpy(to, from, words * sizeof(Value));
    return;
  }
  // Both regions have room for the word too many.
  for (size_t index = 0; index < words; index += 2) {
    memcpy(to + index, from + index, 2 * sizeof(Value));
    asm("" : "+r"(index)); // Or the compiler makes the loop that call.
  }
}

/// `next` is the end of the copies, which the caller keeps in a register.
[[gnu::always_inline]] static inline void
forward(Value &place, AddressRange young, Value *&next) {
  Value value = place;
  if (!young.holds(value))
    return;
  Value *object = getAddress(value), first = object[0];
  if (isForwarded(first)) {
    place = first >> sizeShift;
    return;
  }
  Value copy = addTag(next, getTag(value));
  if (isPair(value)) {
    next[0] = first;
    next[1] = object[1];
    next += 2;
  } else {
    size_t words = 1 + (isClosure(value) ? getDescriptor(first).tracedWords +
                                               getDescriptor(first).rawWords
                                         : countPayloadWords(first));
    copyWords(next, object, words);
    next += words;
  }
  object[0] = makeHeader(Kind::Forwarded, copy);
  place = copy;
}

void MinorCollector::trace(std::span<Value> roots) {
  AddressRange young = getYoung();
  Value *next = top;
  for (Value &root : roots)
    forward(root, young, next);
  top = next;
}

void MinorCollector::traceSlots(std::span<Value *> slots) {
  AddressRange young = getYoung();
  Value *next = top;
  for (Value *root : slots)
    forward(*root, young, next);
  top = next;
}

void MinorCollector::traceFrames(Value *bottom, Value *sp) {
  AddressRange young = getYoung();
  Value *next = top;
  while (sp != bottom && *--sp != seenFrameHeader) {
    if (*sp == freshFrameHeader)
      *sp = seenFrameHeader;
    else
      forward(*sp, young, next);
  }
  top = next;
}

Value *MinorCollector::finishTracing() {
  AddressRange young = getYoung();
  Value *next = top;
  scanObjects(start, next, [&](Value &place) __attribute__((always_inline)) {
    forward(place, young, next);
  });
  return top = next;
}

Value MinorCollector::findSurvivor(Value value) const {
  if (!getYoung().holds(value))
    return value;
  Value first = *getAddress(value);
  return isForwarded(first) ? first >> sizeShift : 0;
}

} // namespace segno::runtime
