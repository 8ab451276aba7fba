//===- ABI.h - What compiled Scheme and its runtime agree on --------------===//
//
// Scheme's kinds of immediates and objects, and the entry points that are not
// primitives. As in the core's ABI, no number here may change.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_ABI_H
#define SEGNO_LIB_RUNTIME_SCHEME_ABI_H

#include "Runtime/Core/ABI.h"

namespace segno::abi {

/// The low byte of an immediate.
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

constexpr Value makeImmediate(Immediate kind, uint64_t payload) {
  return payload << immediateShift | static_cast<Value>(kind);
}

constexpr Value falseValue = makeImmediate(Immediate::Special, 0);
constexpr Value trueValue = makeImmediate(Immediate::Special, 1);
constexpr Value nullValue = makeImmediate(Immediate::Special, 2);
constexpr Value voidValue = makeImmediate(Immediate::Special, 3);
constexpr Value eofValue = makeImmediate(Immediate::Special, 4);
static_assert(undefinedValue == makeImmediate(Immediate::Special, 5));
static_assert(noFrames == nullValue);

// Kinds of objects with traced words.
constexpr Kind vectorKind = firstTracedKind;
constexpr Kind boxKind = Kind::Cell;
constexpr Kind valuesKind{6};
constexpr Kind mutablePairKind{7};
constexpr Kind ratioKind{8};
constexpr Kind hashTableKind{9};
constexpr Kind hashTrieKind{10};
constexpr Kind inputStringKind{11};
constexpr Kind outputStringKind{12};
constexpr Kind faultKind{13};
/// Holds a hash, whose keys are the elements.
constexpr Kind setKind{14};
// With raw words.
constexpr Kind positiveBignumKind{66};
constexpr Kind negativeBignumKind{67};
// With code points.
constexpr Kind stringKind = firstTextKind;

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

// NOLINTBEGIN(readability-identifier-naming): these are C symbols.
extern "C" {

/// Each `set-cdr!` makes this true, for the runtime to forget what is a list.
extern Value segno_cdr_changed;

/// Scheme's `Module::load`. Its data is the number of names and their size, as
/// 8 bytes each, then the null-terminated names of symbols and keywords in
/// index order, and then the `LiteralStep`s.
void segno_load_literals(const Module *module);
/// The same where no step is a `Number`, so that the program need not link the
/// syntax of numbers and the arithmetic behind it.
void segno_load_plain_literals(const Module *module);

/// Copies `list` to `segno_arguments` from index `first`, and returns the index
/// after the last.
uint64_t segno_spread(Value list, uint64_t first);
/// Returns `segno_arguments` from `first` up to `end`, as a list.
Value segno_gather_list(uint64_t first, uint64_t end);
/// The same, as a `Values` object.
Value segno_gather_values(uint64_t first, uint64_t end);

[[noreturn]] void segno_fail_not_procedure(Value callee);
/// `name` may be null.
[[noreturn]] void segno_fail_arity(const char *name, uint32_t required,
                                   uint32_t hasRest, uint32_t given);
}
// NOLINTEND(readability-identifier-naming)

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_SCHEME_ABI_H
