//===- Random.cpp - Random numbers ----------------------------------------===//
//
// L'Ecuyer's MRG32k3a ("Good Parameters and Implementations for Combined
// Multiple Recursive Random Number Generators", 1999), seeded as Racket seeds
// it, so that a program that sets the seed prints what it prints there.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Control/Faults.h"

#include <algorithm>
#include <ctime>
#include <unistd.h>
#include <utility>

namespace segno::runtime {

static constexpr int64_t firstModulus = 4294967087, secondModulus = 4294944443;

/// The last three terms of each recurrence, the newest first.
static int64_t first[3], second[3];
static bool isSeeded;

/// Adds the output of Marsaglia's multiply-with-carry generator to the terms.
static void stir(uint32_t state) {
  auto next16 = [&] {
    uint32_t low = state & 0xFFFF;
    state = 30903 * low + (state >> 16);
    return low;
  };
  auto add = [&](int64_t term, uint32_t limit) {
    uint32_t high = next16();
    return (uint32_t(term) + ((high << 16) + next16()) % limit) % limit;
  };
  for (auto [terms, modulus] :
       {std::pair(first, firstModulus), std::pair(second, secondModulus)}) {
    // The terms must not all be zero.
    terms[0] = 1 + add(terms[0], modulus - 1);
    terms[1] = add(terms[1], modulus);
    terms[2] = add(terms[2], modulus);
  }
}

static void seed(uint32_t bits) {
  constexpr int64_t start[] = {1062452522, 2961816100, 342112271,
                               2854655037, 3321940838, 3542344109};
  std::copy_n(start, 3, first);
  std::copy_n(start + 3, 3, second);
  stir(bits & 0xFFFF);
  stir(bits >> 16);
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
