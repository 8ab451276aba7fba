// The floor: each benchmark with its control compiled away by hand, on machine
// integers with no checks. KEEP stops the C compiler from deleting a loop.
// Use: echo N | plain PROGRAM
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define KEEP(x) __asm__ volatile("" : "+r"(x))
#define PRIME 1000000007

typedef struct List {
  long head;
  const struct List *tail;
} List;
typedef struct Tree {
  const struct Tree *left, *right;
  long value;
} Tree;

static long mix(long x, long y) { return labs(x - 503 * y + 37) % 1009; }

static const Tree *makeTree(long height) {
  if (height == 0)
    return NULL;
  Tree *tree = malloc(sizeof *tree);
  const Tree *child = makeTree(height - 1);
  *tree = (Tree){child, child, height};
  return tree;
}

static long countdown(long n) {
  while (n != 0) {
    n--;
    KEEP(n);
  }
  return n;
}

static long fibonacci(long n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static long productEarly(long n) {
  static List cells[1001];
  static long pending[1001];
  for (long i = 0; i <= 1000; i++)
    cells[i] = (List){1000 - i, &cells[i + 1]};
  for (long i = 0; i < n; i++) {
    long *top = pending;
    for (const List *xs = cells; xs->head != 0; xs = xs->tail) {
      *top++ = xs->head;
      KEEP(top);
    }
    __asm__ volatile("" ::: "memory");
  }
  return 0;
}

static long iterator(long n) {
  long sum = 0;
  for (long i = 0; i <= n; i++) {
    sum += i;
    KEEP(sum);
  }
  return sum;
}

static long place(long size, long column, const List *placed) {
  if (column == 0)
    return 1;
  long count = 0;
  for (long queen = 1; queen <= size; queen++) {
    const List *q = placed;
    for (long d = 1;
         q && queen != q->head && queen != q->head + d && queen != q->head - d;
         d++)
      q = q->tail;
    if (!q)
      count += place(size, column - 1, &(List){queen, placed});
  }
  return count;
}
static long nqueens(long n) { return place(n, n, NULL); }

static long generator(long n) {
  const Tree *stack[64], *tree = makeTree(n);
  long depth = 0, sum = 0;
  for (;;) {
    for (; tree; tree = tree->left)
      stack[depth++] = tree;
    if (depth == 0)
      return sum;
    tree = stack[--depth];
    sum += tree->value;
    tree = tree->right;
  }
}

static long state, best;
static void explore(const Tree *tree, const List *path) {
  if (!tree) {
    long result = state;
    for (; path; path = path->tail)
      result = mix(path->head, result);
    if (result > best)
      best = result;
    return;
  }
  for (int side = 0; side < 2; side++) {
    state = mix(state, tree->value);
    explore(side ? tree->right : tree->left, &(List){tree->value, path});
  }
}
static long treeExplore(long n) {
  const Tree *tree = makeTree(n);
  for (int i = 0; i < 10; i++) {
    best = -1;
    explore(tree, NULL);
    state = best;
  }
  return state;
}

static long choose(long n, long from, long a, long b) {
  if (from < 1)
    return 0;
  long heads = !a                  ? choose(n, from - 1, from, 0)
               : !b                ? choose(n, from - 1, a, from)
               : a + b + from == n ? (53 * a + 2809 * b + 148877 * from) % PRIME
                                   : 0;
  return (heads + choose(n, from - 1, a, b)) % PRIME;
}
static long triples(long n) { return choose(n, n, 0, 0); }

static long parsingDollars(long n) {
  long sum = 0, line = 0, left = 0, count = 0;
  while (line <= n) {
    if (left == 0) {
      left = ++line;
      sum += count;
      count = 0;
    } else {
      left--;
      count++;
    }
    KEEP(count);
  }
  return sum;
}

static long resumeNontail(long n) {
  long result = 0;
  for (int i = 0; i < 1000; i++)
    for (long x = 1; x <= n; x++)
      result = mix(x, result);
  return result;
}

static long handlerSieve(long n) {
  long *primes = malloc(n * sizeof *primes), found = 0, sum = 0;
  for (long i = 2; i < n; i++) {
    long j = found;
    while (j > 0 && i % primes[j - 1] != 0)
      j--;
    if (j == 0)
      sum += primes[found++] = i;
  }
  return sum;
}

static const struct {
  const char *name;
  long (*run)(long);
} programs[] = {
    {"countdown", countdown},
    {"fibonacci", fibonacci},
    {"product_early", productEarly},
    {"iterator", iterator},
    {"nqueens", nqueens},
    {"generator", generator},
    {"tree_explore", treeExplore},
    {"triples", triples},
    {"parsing_dollars", parsingDollars},
    {"resume_nontail", resumeNontail},
    {"handler_sieve", handlerSieve},
};

int main(int argc, char **argv) {
  long n;
  if (argc != 2 || scanf("%ld", &n) != 1)
    return 2;
  for (size_t i = 0; i < sizeof programs / sizeof *programs; i++)
    if (!strcmp(argv[1], programs[i].name))
      return printf("%ld\n", programs[i].run(n)) < 0;
  return 2;
}
