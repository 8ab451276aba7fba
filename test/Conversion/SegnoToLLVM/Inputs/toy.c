//===- toy.c - The runtime of ToyLanguage.cpp -----------------------------===//

#include "segno/Runtime.h"

#include <stdio.h>

/// A wrapper is an object, whose tag is 5, of one word after its header.
static int64_t unwrap(int64_t value) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return value % 2 == 0 ? value : unwrap(((int64_t *)(value - 5))[1]);
}

// NOLINTBEGIN(readability-identifier-naming): compiled code names these.
int64_t toy_add(int64_t a, int64_t b) {
  puts("slow");
  return unwrap(a) + unwrap(b);
}

int64_t toy_print(int64_t n) {
  printf("%ld\n", n / 2);
  return n;
}

void toy_fail_call(int64_t callee) { segno_fail("toy: not a function"); }

void toy_fail_arity(const char *name, int required, int hasRest, int given) {
  printf("%s takes %d, not %d\n", name, required, given);
  segno_fail("toy: wrong call");
}

int64_t toy_gather(int64_t first, int64_t end) { segno_fail("toy: one value"); }
// NOLINTEND(readability-identifier-naming)
