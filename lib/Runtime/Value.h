//===- Value.h - Reading tagged values ------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_VALUE_H
#define SEGNO_LIB_RUNTIME_VALUE_H

#include "Runtime/ABI.h"

#include <bit>
#include <cstddef>
#include <span>

namespace segno::runtime {
using namespace abi;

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
#include "Runtime/Primitives.def"

inline Value makeBoolean(bool truth) { return truth ? trueValue : falseValue; }

constexpr int64_t maxFixnum = INT64_MAX / 2, minFixnum = INT64_MIN / 2;
inline bool isFixnum(Value value) { return (value & 1) == 0; }
inline int64_t getFixnum(Value value) { return int64_t(value) >> 1; }
inline Value makeCount(size_t count) { return makeFixnum(int64_t(count)); }
/// Tests for a fixnum that is not negative.
inline bool isCount(Value value) {
  return isFixnum(value) && getFixnum(value) >= 0;
}

inline bool isImmediate(Value value, Immediate kind) {
  return Immediate(value & 0xFF) == kind;
}
inline uint64_t getPayload(Value value) { return value >> immediateShift; }
inline bool isChar(Value value) { return isImmediate(value, Immediate::Char); }
inline Value makeChar(char32_t c) { return makeImmediate(Immediate::Char, c); }
inline bool isSymbol(Value value) {
  return isImmediate(value, Immediate::Symbol);
}
inline bool isKeyword(Value value) {
  return isImmediate(value, Immediate::Keyword);
}

inline Value getTag(Value value) { return value & tagMask; }
inline bool isPointer(Value value) {
  return !isFixnum(value) && getTag(value) != OtherTag;
}
inline Value *getAddress(Value value) {
  return reinterpret_cast<Value *>(value & ~tagMask);
}
inline Value addTag(const Value *address, Value tag) {
  return reinterpret_cast<Value>(address) + tag;
}

inline bool isPair(Value value) { return getTag(value) == PairTag; }
inline Value &car(Value pair) {
  return *reinterpret_cast<Value *>(pair - PairTag);
}
inline Value &cdr(Value pair) { return (&car(pair))[1]; }

inline bool isProcedure(Value value) { return getTag(value) == ClosureTag; }
inline const Descriptor &getDescriptor(Value header) {
  return *reinterpret_cast<const Descriptor *>(header - descriptorHeaderTag);
}

inline bool isObject(Value value) { return getTag(value) == ObjectTag; }
inline Value &getHeader(Value object) {
  return *reinterpret_cast<Value *>(object - ObjectTag);
}
inline Kind getHeaderKind(Value header) {
  return Kind(header >> kindShift & 0xFF);
}
inline Kind getKind(Value object) { return getHeaderKind(getHeader(object)); }
inline bool hasKind(Value value, Kind kind) {
  return isObject(value) && getKind(value) == kind;
}
inline size_t getSize(Value object) { return getHeader(object) >> sizeShift; }
inline bool isImmutable(Value object) {
  return (getHeader(object) & immutableFlag) != 0;
}
inline Value freeze(Value object) {
  getHeader(object) |= immutableFlag;
  return object;
}

/// The words that follow a data header.
inline size_t countPayloadWords(Value header) {
  size_t size = header >> sizeShift;
  return getHeaderKind(header) >= Kind::String ? (size + 1) / 2 : size;
}
inline Value &slot(Value object, size_t index) {
  return (&getHeader(object))[1 + index];
}
inline std::span<Value> getSlots(Value object) {
  return {&slot(object, 0), getSize(object)};
}

inline bool isVector(Value value) { return hasKind(value, Kind::Vector); }
inline bool isString(Value value) { return hasKind(value, Kind::String); }
inline std::span<char32_t> getChars(Value string) {
  return {reinterpret_cast<char32_t *>(&slot(string, 0)), getSize(string)};
}

inline bool isFlonum(Value value) { return hasKind(value, Kind::Flonum); }
inline double getFlonum(Value value) {
  return std::bit_cast<double>(slot(value, 0));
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

#endif // SEGNO_LIB_RUNTIME_VALUE_H
