//===- ABI.h - What compiled code and the runtime agree on ----------------===//
//
// The layout of values and objects, and the core runtime's entry points. The
// compiler includes this file too. Objects from earlier releases still link, so
// no number here may change.
//
// Compiled code bumps a pointer through the nursery, and collects only at a
// poll. Runtime functions never collect: they allocate beside the nursery, and
// lower `segno_limit` when a collection is due. So calling one spills no roots.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_ABI_H
#define SEGNO_LIB_RUNTIME_CORE_ABI_H

#include "segno/Runtime.h"

#include <cstdint>

// The core is compiled twice. In the copy for `--heap=thread`, each variable
// that is marked `SEGNO_PER_HEAP` is thread-local, and each `segno_NAME` that
// an ABI.h declares is `segno_thread_NAME`.
#ifdef SEGNO_HEAP_PER_THREAD
#define SEGNO_PER_HEAP __thread
#else
#define SEGNO_PER_HEAP
#endif

namespace segno::abi {

#ifdef SEGNO_HEAP_PER_THREAD
constexpr bool hasHeapPerThread = true;
#else
constexpr bool hasHeapPerThread = false;
#endif

using Value = uint64_t;

/// A fixnum has a low bit of 0. Other values have one of these low three bits.
enum Tag : uint8_t {
  /// Two words and no header.
  PairTag = 1,
  /// A descriptor header, then traced words, then raw words. Continuations too.
  ClosureTag = 3,
  /// A data header, then the payload.
  ObjectTag = 5,
  /// Immediates end in 0111, and headers, which are never values, in 1111.
  OtherTag = 7,
};
constexpr Value tagMask = 7;

/// The low byte of an immediate gives its kind, and the rest is its payload.
/// But for these two, immediates belong to the dynamic language.
constexpr unsigned immediateShift = 8;
/// What a global holds until it is first stored to.
constexpr Value undefinedValue = 5 << immediateShift | OtherTag;
/// What `segno_frames` holds at first.
constexpr Value noFrames = 2 << immediateShift | OtherTag;

constexpr Value makeFixnum(int64_t n) { return static_cast<Value>(n) << 1; }

/// The second byte of a data header. A dynamic language may use the numbers
/// that are free. The collector needs only the range that a kind is in.
enum class Kind : uint8_t {
  /// Not an object: the size field is the address of the collector's copy.
  Forwarded = 0,
  /// Not an object: starts a root frame that no collection has seen.
  FreshFrame = 1,
  /// Not an object: starts a root frame that, like all below it, is all old.
  SeenFrame = 2,
  Cell = 4,
  Record = 5,
  Flonum = 64,
  Raw = 65,
  /// See `segno_own`.
  Owner = 68,
};
/// From this kind on, the size counts traced words.
constexpr Kind firstTracedKind{3};
/// From this one on, it counts raw words.
constexpr Kind firstRawKind{64};
/// From this one on, it counts 32-bit code points.
constexpr Kind firstTextKind{128};

/// A data header is `size << 16 | kind << 8 | flags | dataHeaderTag`.
constexpr Value headerMask = 31;
constexpr Value dataHeaderTag = 15;
constexpr Value immutableFlag = 32;
/// The object has a mapping of its own, and never moves.
constexpr Value largeFlag = 64;
constexpr unsigned kindShift = 8;
constexpr unsigned sizeShift = 16;

constexpr Value makeHeader(Kind kind, uint64_t size) {
  return size << sizeShift | static_cast<Value>(kind) << kindShift |
         dataHeaderTag;
}

/// A closure's header is the address of this, plus `descriptorHeaderTag`. A
/// closure with no fields is static, outside the heap.
struct alignas(32) Descriptor {
  /// The code that applies the closure as a procedure.
  const void *call;
  /// The code that passes values to a continuation. A procedure has `call` here
  /// too.
  const void *resume;
  /// The procedure's name, or null.
  const char *name;
  uint32_t tracedWords;
  uint32_t rawWords;
};
constexpr Value descriptorHeaderTag = 31;

/// Compiled code allocates at most this many words after a poll has passed.
constexpr unsigned nurserySlackWords = 512;

/// What the compiler tells the runtime about a module.
struct Module {
  /// Null-terminated `file:line:column` strings. A site is an offset into
  /// these, and site 0 is the empty string.
  const char *sites;
  /// Roots, all undefined at first. Stores to them pass the write barrier.
  Value *globals;
  uint64_t globalCount;
  // The rest is null or empty in a module that does not need it.
  /// Applies a function to no arguments, under a delimiter. Reads and
  /// updates `segno_hp`, and reads `segno_sp`.
  Value (*callThunk)(Value thunk);
  /// Runs on the first entry.
  void (*load)(const Module *);
  const void *languageData;
  /// Passes a continuation its first word, as `callThunk` calls.
  Value (*resume)(Value continuation, Value word) = nullptr;
  Value identity = 0;
  /// That of a closure with three captures, which acts as the first.
  const Descriptor *attached = nullptr;
};

// NOLINTBEGIN(readability-identifier-naming): these are C symbols.
extern "C" {

/// A poll collects when the allocation pointer is at or above this.
extern SEGNO_PER_HEAP Value *segno_limit;
/// The allocation pointer and the top of the root stack, while C code runs that
/// can come back to compiled code. The root stack grows upwards, in frames of a
/// `FreshFrame` header and then values.
extern SEGNO_PER_HEAP Value *segno_hp;
extern SEGNO_PER_HEAP Value *segno_sp;
/// An address is young if `address - segno_young_base < segno_young_size`.
extern SEGNO_PER_HEAP uint64_t segno_young_base;
extern SEGNO_PER_HEAP uint64_t segno_young_size;
/// Word `i` of a call, throw or return, for those that do not fit in registers.
/// It is never live at a poll.
extern SEGNO_PER_HEAP Value *segno_arguments;
/// The last site in the user's code that called the runtime or the library.
extern SEGNO_PER_HEAP uint32_t segno_site;
/// The list of frames, which is a root without a write barrier.
extern SEGNO_PER_HEAP Value segno_frames;

/// Runs `body(data)` on Segno's stack, with `module` set up. May be nested.
void segno_enter_module(const Module *module, void (*body)(void *), void *data);
/// Collects, with the root stack ending at `sp`. Returns the allocation
/// pointer.
Value *segno_collect(Value *sp);
/// The write barrier: `slot`, which is not young, now holds a young value.
void segno_remember(Value *slot);
/// Returns room for an object too large to allocate in line. It counts as
/// young, and the caller fills it before the next poll.
Value *segno_allocate(uint64_t words);

/// Zeroes `block` and makes it roots, with no write barrier, unless it already
/// is.
void segno_add_roots(Value *block, uint64_t count);
/// Does nothing if `block` is not roots.
void segno_remove_roots(Value *block);
/// Returns an object that owns `block`, which came from `malloc`. Roots in the
/// block live no longer than the object, and the block is freed with it.
Value segno_own(void *block, uint64_t bytes);
/// Does nothing, but is a use of `value`.
void segno_keep(Value value);

/// Makes roots of more variables like `Module::globals`.
void segno_add_globals(Value *globals, uint64_t count);

/// Gives C a handle, or null for a function that was never set. `type` is a
/// hash of the function's type.
SegnoHandle segno_make_handle(Value function, uint32_t type);
/// Fails, with a message that starts with `subject`, unless `handle` is live
/// and has that type.
Value segno_read_handle(SegnoHandle handle, uint32_t type, const char *subject);

/// The export `as program`, which `main` calls.
void segno_main();
}
// NOLINTEND(readability-identifier-naming)

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_CORE_ABI_H
