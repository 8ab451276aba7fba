//===- Values.h - Scheme's values, and its primitives ---------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_VALUES_H
#define SEGNO_LIB_RUNTIME_SCHEME_VALUES_H

#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/ABI.h"

namespace segno::runtime {

// The functions of the table of primitives.
#define SEGNO_OPERANDS_0
#define SEGNO_OPERANDS_1 Value
#define SEGNO_OPERANDS_2 Value, Value
#define SEGNO_OPERANDS_3 Value, Value, Value
#define SEGNO_OPERANDS_4 Value, Value, Value, Value
#define SEGNO_OPERANDS_5 Value, Value, Value, Value, Value
#define INLINE(...)
#define OPENED(name, function, arity, ...) PRIMITIVE(name, function, arity, , )
#define PRIMITIVE(name, function, arity, effect, flow)                         \
  extern "C" Value segno_##function(SEGNO_OPERANDS_##arity);
#include "Runtime/Scheme/Primitives.def"

inline Value makeBoolean(bool truth) { return truth ? trueValue : falseValue; }

inline Value makeCount(size_t count) { return makeFixnum(int64_t(count)); }
/// Tests for a fixnum that is not negative.
inline bool isCount(Value value) {
  return isFixnum(value) && getFixnum(value) >= 0;
}

inline bool isImmediate(Value value, Immediate kind) {
  return Immediate(value & 0xFF) == kind;
}
inline bool isChar(Value value) { return isImmediate(value, Immediate::Char); }
inline Value makeChar(char32_t c) { return makeImmediate(Immediate::Char, c); }
inline bool isSymbol(Value value) {
  return isImmediate(value, Immediate::Symbol);
}
inline bool isKeyword(Value value) {
  return isImmediate(value, Immediate::Keyword);
}

inline Value &car(Value pair) {
  return *reinterpret_cast<Value *>(pair - PairTag);
}
inline Value &cdr(Value pair) { return (&car(pair))[1]; }
inline Value cons(Value first, Value rest) {
  Value *pair = allocate(2);
  pair[0] = first;
  pair[1] = rest;
  return addTag(pair, PairTag);
}

inline bool isProcedure(Value value) { return isClosure(value); }

inline bool isImmutable(Value object) {
  return (getHeader(object) & immutableFlag) != 0;
}
inline Value freeze(Value object) {
  getHeader(object) |= immutableFlag;
  return object;
}

inline bool isVector(Value value) { return hasKind(value, vectorKind); }
inline bool isString(Value value) { return hasKind(value, stringKind); }
inline std::span<char32_t> getChars(Value string) {
  return {reinterpret_cast<char32_t *>(&slot(string, 0)), getSize(string)};
}

/// Slot 0 of a record is its type, a vector of these.
enum StructTypeSlot : uint8_t {
  TypeName,
  /// Counts the parents' fields too.
  TypeFieldCount,
  TypeIsTransparent,
  TypeParent,
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_VALUES_H
