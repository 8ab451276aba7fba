//===- Equality.h - The three equivalences, and their hashes --------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_DATA_EQUALITY_H
#define SEGNO_LIB_RUNTIME_SCHEME_DATA_EQUALITY_H

#include "Runtime/Core/AddressMap.h"
#include "Runtime/Scheme/Values.h"

namespace segno::runtime {

enum class Equivalence : uint8_t { Eq, Eqv, Equal };

inline bool areEquivalent(Equivalence equivalence, Value a, Value b) {
  if (a == b)
    return true;
  if (equivalence == Equivalence::Eq || !isPointer(a))
    return false;
  return (equivalence == Equivalence::Eqv ? segno_eqv(a, b)
                                          : segno_equal(a, b)) != falseValue;
}

/// Equivalent values have the same hash, before and after a collection.
uint32_t getObjectHash(Equivalence equivalence, Value object);

/// Whether only `object` itself is equivalent to it.
bool isComparedByIdentity(Equivalence equivalence, Value object);

/// The number in a fixnum or an immediate.
inline int64_t getOrdinal(Value atom) {
  return isFixnum(atom) ? getFixnum(atom) : int64_t(getPayload(atom));
}

/// Neighbouring numbers get neighbouring hashes, which the cache likes.
inline uint32_t scatterRuns(uint64_t n) { return n + mixBits(n >> 6); }

inline uint32_t getHash(Equivalence equivalence, Value value) {
  return isPointer(value) ? getObjectHash(equivalence, value)
                          : scatterRuns(getOrdinal(value));
}

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_DATA_EQUALITY_H
