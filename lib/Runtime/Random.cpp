//===- Random.cpp - Random numbers ----------------------------------------===//
//
// L'Ecuyer's MRG32k3a ("Good Parameters and Implementations for Combined
// Multiple Recursive Random Number Generators", 1999), seeded as Racket seeds
// it, so that a program that sets the seed prints what it prints there.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Faults.h"
#include "Runtime/Heap.h"

#include <ctime>
#include <unistd.h>

namespace segno::runtime {

static constexpr int64_t firstModulus = 4294967087, secondModulus = 4294944443;

/// The last three terms of each recurrence, the newest first.
static int64_t first[3], second[3];
static bool isSeeded;

static void seed(uint32_t state) {
  auto next16 = [&] {
    uint32_t low = state & 0xFFFF;
    state = 30903 * low + (state >> 16);
    return low;
  };
  auto below = [&](int64_t limit) {
    uint32_t high = next16();
    return int64_t((high << 16) + next16()) % limit;
  };
  first[0] = 1 + below(firstModulus - 1);
  first[1] = below(firstModulus);
  first[2] = below(firstModulus);
  second[0] = 1 + below(secondModulus - 1);
  second[1] = below(secondModulus);
  second[2] = below(secondModulus);
  isSeeded = true;
}

static int64_t advance(int64_t *terms, int64_t next, int64_t modulus) {
  terms[2] = terms[1];
  terms[1] = terms[0];
  next %= modulus;
  return terms[0] = next < 0 ? next + modulus : next;
}

/// Uniform below `firstModulus`.
static int64_t generate() {
  if (!isSeeded) {
    timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    seed(now.tv_nsec ^ now.tv_sec ^ uint32_t(getpid()) << 16);
  }
  int64_t x =
      advance(first, 1403580 * first[1] - 810728 * first[2], firstModulus);
  int64_t y =
      advance(second, 527612 * second[0] - 1370589 * second[2], secondModulus);
  return x < y ? x - y + firstModulus : x - y;
}

Value segno_random_seed(Value value) {
  require(isCount(value) && getFixnum(value) <= INT32_MAX, "random-seed",
          "(integer-in 0 2147483647)", value);
  seed(getFixnum(value));
  return voidValue;
}

Value segno_random_fraction() {
  return makeFlonum(double(generate() + 1) * (1.0 / (firstModulus + 1)));
}

Value segno_random_below(Value limit) {
  int64_t count = isFixnum(limit) ? getFixnum(limit) : 0;
  require(count >= 1 && count <= firstModulus, "random",
          "(or/c (integer-in 1 4294967087) pseudo-random-generator?)", limit);
  int64_t share = firstModulus / count, x;
  do
    x = generate();
  while (x >= share * count);
  return makeFixnum(x / share);
}

} // namespace segno::runtime
