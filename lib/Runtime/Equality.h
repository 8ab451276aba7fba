//===- Equality.h - The three equivalences, and their hashes --------------===//

#ifndef SEGNO_LIB_RUNTIME_EQUALITY_H
#define SEGNO_LIB_RUNTIME_EQUALITY_H

#include "Runtime/Value.h"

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
uint32_t getHash(Equivalence equivalence, Value value);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_EQUALITY_H
