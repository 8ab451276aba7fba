//===- Runtime.h - For C programs that link Segno's objects -------*- C -*-===//
//
// An object from `segno build --emit=obj` needs no set-up: declare its public
// functions, call them, and link with `-lSegnoRuntime -lm`. An object that has
// Scheme in it or uses the list of frames, as tagged operators do, takes
// `-lSegnoRuntime -lgmp -lm`, and so does one from release 0.1.
//
// Any thread may call them. Functions that use control share one heap and one
// lock, so they run one thread at a time. The lock is held while they call C,
// which may call them again on that thread, but must not wait for another
// thread that does. No shift reaches past a C frame, and nothing may `longjmp`
// or throw across one of Segno's.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_RUNTIME_H
#define SEGNO_RUNTIME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/// The descriptor of a memref of rank 1 or more. A function with the attribute
/// `llvm.emit_c_interface` has a twin, `_mlir_ciface_NAME`, that takes a
/// pointer to one for each memref.
#define SEGNO_MEMREF(Element, rank)                                            \
  struct {                                                                     \
    Element *allocated, *aligned;                                              \
    intptr_t offset, sizes[rank], strides[rank];                               \
  }

// These take no lock. Call them from a callback, or while no other thread runs
// Segno's code.

/// Makes compiled code collect the whole heap when it next allocates.
void segno_request_collection(void);

/// Returns how many 8-byte words have been allocated on the collected heap.
uint64_t segno_words_allocated(void);

uint64_t segno_collections(void);

/// Flushes the output, prints `message` to standard error, and exits with
/// status 1, as every run-time error does.
__attribute__((noreturn)) void segno_fail(const char *message);

#ifdef __cplusplus
}
#endif

#endif // SEGNO_RUNTIME_H
