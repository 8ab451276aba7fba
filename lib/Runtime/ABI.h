//===- ABI.h - What compiled code and the runtime agree on ----------------===//
//
// The layout of values and objects, and the runtime's entry points. The
// compiler includes this file too.
//
// Compiled code bumps a pointer through the nursery, and collects only at a
// poll. Runtime functions never collect: they allocate beside the nursery, and
// lower `segno_limit` when a collection is due. So calling one spills no roots.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_ABI_H
#define SEGNO_LIB_RUNTIME_ABI_H

#include <cstdint>

namespace segno::abi {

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

/// The low byte of an immediate. Its payload is the rest.
enum class Immediate : uint8_t {
  Special = 0x07,
  Char = 0x17,
  /// An index into the table of names, which starts with the module's.
  Symbol = 0x27,
  /// An index into the same table.
  Keyword = 0x37,
  /// An index into the table of files, which starts with the standard three.
  File = 0x47,
};
constexpr unsigned immediateShift = 8;

constexpr Value makeImmediate(Immediate kind, uint64_t payload) {
  return payload << immediateShift | static_cast<Value>(kind);
}
constexpr Value makeFixnum(int64_t n) { return static_cast<Value>(n) << 1; }

constexpr Value falseValue = makeImmediate(Immediate::Special, 0);
constexpr Value trueValue = makeImmediate(Immediate::Special, 1);
constexpr Value nullValue = makeImmediate(Immediate::Special, 2);
constexpr Value voidValue = makeImmediate(Immediate::Special, 3);
constexpr Value eofValue = makeImmediate(Immediate::Special, 4);
constexpr Value undefinedValue = makeImmediate(Immediate::Special, 5);

/// The second byte of a data header.
enum class Kind : uint8_t {
  /// Not an object: the size field is the address of the collector's copy.
  Forwarded,
  /// Not an object: starts a root frame that no collection has seen.
  FreshFrame,
  /// Not an object: starts a root frame that, like all below it, is all old.
  SeenFrame,
  // The size counts traced words.
  Vector,
  Box,
  Record,
  Values,
  MutablePair,
  Ratio,
  HashTable,
  HashTrie,
  InputString,
  OutputString,
  Fault,
  /// Holds a hash, whose keys are the elements.
  Set,
  // The size counts raw words.
  Flonum = 64,
  Raw,
  PositiveBignum,
  NegativeBignum,
  Owner,
  // The size counts 32-bit code points.
  String = 128,
};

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
  /// The code that passes it values, if it is a continuation.
  const void *resume;
  /// The procedure's name, or null.
  const char *name;
  uint32_t tracedWords;
  uint32_t rawWords;
};
constexpr Value descriptorHeaderTag = 31;

/// Compiled code allocates at most this many words after a poll has passed.
constexpr unsigned nurserySlackWords = 512;

/// The steps of the stack machine that builds a program's heap literals. Counts
/// and words are 8 bytes, in the machine's order and not aligned.
enum class LiteralStep : uint8_t {
  End,
  /// A word: pushes it.
  Word,
  /// The bits of a double.
  Flonum,
  /// A count, and so many bytes of UTF-8.
  String,
  /// A count, and the text of a number.
  Number,
  /// Pops the cdr, then the car.
  Pair,
  /// A count: pops so many elements, the last first.
  Vector,
  /// An index: pops a value into that global.
  Store,
  /// An index: pushes that global.
  Load,
};

/// What the compiler tells the runtime about a module.
struct Module {
  /// Null-terminated `file:line:column` strings. A site is an offset into
  /// these, and site 0 is the empty string.
  const char *sites;
  /// Roots, all undefined at first. Stores to them pass the write barrier.
  Value *globals;
  uint64_t globalCount;
  // The rest is null or empty in a module that has no dynamic language.
  /// Applies a dynamic procedure to no arguments, under a delimiter. Reads and
  /// updates `segno_hp`, and reads `segno_sp`.
  Value (*callThunk)(Value thunk);
  /// Runs on the first entry.
  void (*load)(const Module *);
  const void *languageData;
};

// NOLINTBEGIN(readability-identifier-naming): these are C symbols.
extern "C" {

/// A poll collects when the allocation pointer is at or above this.
extern Value *segno_limit;
/// The allocation pointer and the top of the root stack, while C code runs that
/// can come back to compiled code. The root stack grows upwards, in frames of a
/// `FreshFrame` header and then values.
extern Value *segno_hp;
extern Value *segno_sp;
/// An address is young if `address - segno_young_base < segno_young_size`.
extern uintptr_t segno_young_base;
extern uintptr_t segno_young_size;
/// Word `i` of a call, throw or return, for those that do not fit in registers.
/// It is never live at a poll.
extern Value *segno_arguments;
/// The last site in the user's code that called the runtime or the library.
extern uint32_t segno_site;
/// The `%frames` register, which is a root without a write barrier.
extern Value segno_frames;
/// Each `set-cdr!` makes this true, for the runtime to forget what is a list.
extern Value segno_cdr_changed;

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

/// Makes the next poll collect the whole heap.
void segno_request_collection();
/// Exact while no compiled code is running.
uint64_t segno_words_allocated();
uint64_t segno_collections();

/// Scheme's `Module::load`. Its data is the number of names and their size, as
/// 8 bytes each, then the null-terminated names of symbols and keywords in
/// index order, and then the `LiteralStep`s.
void segno_load_literals(const Module *module);

/// Copies `list` to `segno_arguments` from index `first`, and returns the index
/// after the last.
uint64_t segno_spread(Value list, uint64_t first);
/// Returns `segno_arguments` from `first` up to `end`, as a list.
Value segno_gather_list(uint64_t first, uint64_t end);
/// The same, as a `Values` object.
Value segno_gather_values(uint64_t first, uint64_t end);

/// Flushes the output, prints `message` as it is, and exits with status 1.
[[noreturn]] void segno_fail(const char *message);
[[noreturn]] void segno_fail_not_procedure(Value callee);
/// `name` may be null.
[[noreturn]] void segno_fail_arity(const char *name, uint32_t required,
                                   uint32_t hasRest, uint32_t given);

/// The entry point of a Scheme program or a term, which `main` calls.
void segno_main();
}
// NOLINTEND(readability-identifier-naming)

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_ABI_H
