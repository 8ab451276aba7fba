//===- Runtime.h - For C programs that link Segno's objects -------*- C -*-===//
//
// An object from `segno build --emit=obj` needs no set-up: declare its public
// functions, call them, and link with `-lSegnoRuntime -lm`. An object that has
// Scheme in it takes `-lSegnoRuntime -lgmp -lm`, and so does one from release
// 0.1.
//
// Any thread may call them. Functions that use control share one heap and one
// lock, so they run one thread at a time. The lock is held while they call C,
// which may call them again on that thread, but must not wait for another
// thread that does. With `--heap=thread`, each thread has its own heap, and
// there is no lock. No shift reaches past a C frame, and nothing may `longjmp`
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
    int64_t offset, sizes[rank], strides[rank];                                \
  }

/// A `!segno.fn` as C sees it, in the arguments and results of a public
/// function and of a C function. C owns each handle that it is given, and only
/// lends those that it passes or returns. With `--heap=thread`, a handle
/// belongs to the thread that it was given on.
typedef struct SegnoOpaqueHandle *SegnoHandle;

/// Lets the collector free what `handle` holds. It runs no clean-up, and does
/// nothing with null. Any later use of the handle is an error.
void segno_release(SegnoHandle handle);

/// Calls `body(data)`. Returns null, or the message of the error that ended it,
/// once the clean-ups inside it have run. The message is valid until this
/// thread's next `segno_try`.
///
/// An error skips the C frames above the `segno_try`, so C that calls back and
/// holds resources needs its own. Nothing may `longjmp` or throw out of `body`.
const char *segno_try(void (*body)(void *), void *data);

// These take no lock. Call them from a callback, or while no other thread runs
// Segno's code. With `--heap=thread` they concern the calling thread's heap.

/// Makes compiled code collect the whole heap when it next allocates.
void segno_request_collection(void);

/// Returns how many 8-byte words have been allocated on the collected heap.
uint64_t segno_words_allocated(void);

uint64_t segno_collections(void);

/// Fails as every run-time error does: runs the clean-ups, and gives `message`
/// to the innermost `segno_try`. With none, it then flushes the output, prints
/// `message` to standard error, and exits with status 1.
__attribute__((noreturn)) void segno_fail(const char *message);

#ifdef __cplusplus
}
#endif

#endif // SEGNO_RUNTIME_H
