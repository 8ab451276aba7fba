//===- RunnerUtils.cpp - What upstream's lowerings call -------------------===//
//
// `memref.copy` and `vector.print` become calls into MLIR's runner library,
// which executables do without. A program's own definitions come first.
//
//===----------------------------------------------------------------------===//

#include <cinttypes>
#include <cstdio>
#include <cstring>

namespace {
struct Descriptor {
  char *allocated, *aligned;
  int64_t offset;

  /// The sizes follow, and then the strides.
  const int64_t *getSizes() const { return &offset + 1; }
};

struct UnrankedMemRef {
  int64_t rank;
  Descriptor *descriptor;
};
} // namespace

/// Copies the elements along `axis` and the later axes. Offsets count elements.
static void copy(int64_t bytes, int64_t rank, int64_t axis,
                 const Descriptor &from, int64_t fromOffset,
                 const Descriptor &to, int64_t toOffset) {
  if (axis == rank) {
    std::memmove(to.aligned + toOffset * bytes,
                 from.aligned + fromOffset * bytes, bytes);
    return;
  }
  for (int64_t i = 0; i < from.getSizes()[axis]; ++i)
    copy(bytes, rank, axis + 1, from,
         fromOffset + i * from.getSizes()[rank + axis], to,
         toOffset + i * to.getSizes()[rank + axis]);
}

extern "C" {
[[gnu::weak]] void memrefCopy(int64_t bytes, UnrankedMemRef *from,
                              UnrankedMemRef *to) {
  copy(bytes, from->rank, 0, *from->descriptor, from->descriptor->offset,
       *to->descriptor, to->descriptor->offset);
}

[[gnu::weak]] void printI64(int64_t n) { std::printf("%" PRId64, n); }
[[gnu::weak]] void printU64(uint64_t n) { std::printf("%" PRIu64, n); }
[[gnu::weak]] void printF32(float x) { std::printf("%g", x); }
[[gnu::weak]] void printF64(double x) { std::printf("%g", x); }
[[gnu::weak]] void printString(const char *text) { std::fputs(text, stdout); }
[[gnu::weak]] void printOpen() { std::fputs("( ", stdout); }
[[gnu::weak]] void printClose() { std::fputs(" )", stdout); }
[[gnu::weak]] void printComma() { std::fputs(", ", stdout); }
[[gnu::weak]] void printNewline() { std::putchar('\n'); }
}
