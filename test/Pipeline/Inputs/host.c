// The C side of object.mlir.

#include "segno/Runtime.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>

typedef SEGNO_MEMREF(double, 1) Items;

// NOLINTNEXTLINE(readability-identifier-naming): MLIR names it.
int64_t _mlir_ciface_countSubsets(Items *items, double target);
int64_t callUnderReset(int64_t (*callback)(void));
bool flip(void);
int64_t firstSquare(void);
int64_t nextSquare(void);

static long count(intptr_t size, double target) {
  double numbers[] = {1, 2, 3, 4, 5, 6, 7, 8};
  Items items = {numbers, numbers, 0, {size}, {1}};
  return _mlir_ciface_countSubsets(&items, target);
}

static _Thread_local bool callsBack;
static _Thread_local long found;

// Collects while the outer search's frames are below this one.
void onLeaf(void) {
  if (!callsBack)
    return;
  callsBack = false;
  segno_request_collection();
  found += count(3, 6);
  callsBack = true;
}

static void *work(void *total) {
  for (int i = 0; i < 4; i++)
    *(long *)total += count(8, 9);
  return NULL;
}

static int64_t flipFromC(void) { return flip(); }

int main(void) {
  long first = firstSquare(), second = nextSquare();
  printf("plain: %ld\n", count(8, 9));

  callsBack = true;
  long outer = count(8, 9);
  callsBack = false;
  printf("callbacks: %ld %ld\n", found, outer);

  pthread_t threads[4];
  long totals[4] = {0};
  for (int i = 0; i < 4; i++)
    pthread_create(&threads[i], NULL, work, &totals[i]);
  for (int i = 0; i < 4; i++)
    pthread_join(threads[i], NULL);
  printf("threads: %ld %ld %ld %ld\n", totals[0], totals[1], totals[2],
         totals[3]);

  long third = nextSquare(), fourth = nextSquare();
  printf("counter: %ld %ld %ld %ld\n", first, second, third, fourth);
  bool collected = segno_collections() > 0 && segno_words_allocated() > 0;
  printf("collected: %s\n", collected ? "yes" : "no");

  callUnderReset(flipFromC);
  return 0;
}
