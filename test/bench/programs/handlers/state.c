// A tree walk that gets and puts a state through function pointers.
// Use: echo DEPTH | state
#include <stdio.h>

typedef struct Handler {
  unsigned long (*get)(const struct Handler *);
  void (*put)(const struct Handler *, unsigned long);
  unsigned long *state;
} Handler;

static unsigned long get(const Handler *handler) { return *handler->state; }
static void put(const Handler *handler, unsigned long value) {
  *handler->state = value;
}

__attribute__((noinline)) void walk(long depth, const Handler *handler) {
  if (depth <= 0)
    return;
  walk(depth - 1, handler);
  handler->put(handler, (handler->get(handler) * 3) + depth);
  walk(depth - 1, handler);
}

int main(void) {
  long depth;
  if (scanf("%ld", &depth) != 1)
    return 2;
  unsigned long state = 0;
  walk(depth, &(Handler){get, put, &state});
  return printf("%ld\n", (long)state) < 0;
}
