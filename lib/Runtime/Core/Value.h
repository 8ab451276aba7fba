//===- Value.h - Reading tagged values ------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_VALUE_H
#define SEGNO_LIB_RUNTIME_CORE_VALUE_H

#include "Runtime/Core/ABI.h"

#include <bit>
#include <cstddef>
#include <span>

namespace segno::runtime {
using namespace abi;

constexpr int64_t maxFixnum = INT64_MAX / 2, minFixnum = INT64_MIN / 2;
inline bool isFixnum(Value value) { return (value & 1) == 0; }
inline int64_t getFixnum(Value value) { return int64_t(value) >> 1; }

inline uint64_t getPayload(Value value) { return value >> immediateShift; }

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

inline bool isClosure(Value value) { return getTag(value) == ClosureTag; }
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

/// The words that follow a data header.
inline size_t countPayloadWords(Value header) {
  size_t size = header >> sizeShift;
  return getHeaderKind(header) >= firstTextKind ? (size + 1) / 2 : size;
}
inline Value &slot(Value object, size_t index) {
  return (&getHeader(object))[1 + index];
}
inline std::span<Value> getSlots(Value object) {
  return {&slot(object, 0), getSize(object)};
}

inline bool isFlonum(Value value) { return hasKind(value, Kind::Flonum); }
inline double getFlonum(Value value) {
  return std::bit_cast<double>(slot(value, 0));
}

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_VALUE_H
