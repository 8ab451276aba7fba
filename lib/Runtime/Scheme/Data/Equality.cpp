//===- Equality.cpp - The three equivalences, and their hashes ------------===//
//
// `equal?` ends on cyclic data by the method of Adams and Dybvig, "Efficient
// Nondestructive Equality Checking for Trees and Graphs" (ICFP 2008): long runs
// of plain comparison alternate with short ones that use union-find.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Data/Equality.h"
#include "Runtime/Core/Buffer.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Data/Records.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Tables/Hashes.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace segno::runtime {

static bool areEqv(Value a, Value b) {
  if (a == b)
    return true;
  if (!isObject(a) || !hasKind(b, getKind(a)))
    return false;
  if (isFlonum(a))
    return slot(a, 0) == slot(b, 0) ||
           (std::isnan(getFlonum(a)) && std::isnan(getFlonum(b)));
  if (isRatio(a))
    return areEqv(slot(a, 0), slot(b, 0)) && areEqv(slot(a, 1), slot(b, 1));
  return isBignum(a) && std::ranges::equal(getSlots(a), getSlots(b));
}

Value segno_eqv(Value a, Value b) { return makeBoolean(areEqv(a, b)); }

static bool areSameText(Value a, Value b) {
  return getSize(a) == getSize(b) &&
         memcmp(&slot(a, 0), &slot(b, 0), getChars(a).size_bytes()) == 0;
}

/// Whether `equal?` looks at the object's slots, in order.
static bool isComparedBySlots(Value object) {
  Kind kind = getKind(object);
  return kind == vectorKind || kind == boxKind || kind == mutablePairKind ||
         kind == setKind || (kind == Kind::Record && isTransparent(object));
}

bool isComparedByIdentity(Equivalence equivalence, Value object) {
  if (equivalence == Equivalence::Eq)
    return true;
  if (!isObject(object))
    return equivalence == Equivalence::Eqv || !isPair(object);
  if (equivalence == Equivalence::Equal &&
      (isString(object) || isHash(object) || isComparedBySlots(object)))
    return false;
  return !isNumber(object);
}

namespace {
class Comparison {
public:
  ~Comparison() { representatives.release(); }
  bool run(Value a, Value b);

private:
  struct Slices {
    const Value *a, *b;
    size_t size;
  };
  static constexpr int plainSteps = 2000, carefulSteps = 40;

  bool isAssumedEqual(Value a, Value b);
  Value findRepresentative(Value value);
  bool compareObjects(Value a, Value b);
  bool compareHashes(Value a, Value b);

  Buffer<Slices> pending;
  AddressMap representatives;
  int fuel = plainSteps;
};
} // namespace

Value Comparison::findRepresentative(Value value) {
  Value root = value;
  while (Value next = representatives.lookup(root))
    root = next;
  while (value != root)
    value = std::exchange(representatives[value], root);
  return root;
}

bool Comparison::isAssumedEqual(Value a, Value b) {
  if (--fuel >= 0) [[likely]]
    return false;
  a = findRepresentative(a);
  b = findRepresentative(b);
  if (a == b) {
    fuel = 0;
    return true;
  }
  representatives[a] = b;
  if (fuel < -carefulSteps)
    fuel = plainSteps;
  return false;
}

bool Comparison::compareHashes(Value a, Value b) {
  if (getEquivalence(a) != getEquivalence(b) ||
      slot(a, HashCount) != slot(b, HashCount))
    return false;
  auto isInOther = [&](const HashEntry &entry) {
    const Value *other = findValue(b, entry.key);
    if (other)
      pending.push({&entry.value, other, 1});
    return other != nullptr;
  };
  if (getKind(a) == hashTableKind)
    return std::ranges::all_of(getEntries(a), isInOther);
  return testUnsharedEntries(
      a, b,
      [](const HashEntry &entry, void *test) {
        return (*static_cast<decltype(isInOther) *>(test))(entry);
      },
      &isInOther);
}

bool Comparison::compareObjects(Value a, Value b) {
  if (!isObject(a) || !hasKind(b, getKind(a)))
    return false;
  if (isString(a))
    return areSameText(a, b);
  if (isHash(a))
    return isAssumedEqual(a, b) || compareHashes(a, b);
  if (!isComparedBySlots(a))
    return areEqv(a, b);
  if (getSize(a) != getSize(b) ||
      (getKind(a) == Kind::Record && slot(a, 0) != slot(b, 0)))
    return false;
  if (getSize(a) != 0 && !isAssumedEqual(a, b))
    pending.push({&slot(a, 0), &slot(b, 0), getSize(a)});
  return true;
}

bool Comparison::run(Value a, Value b) {
  for (;;) {
    // A list of atoms needs no stack.
    while (a != b && isPair(a) && isPair(b) && !isAssumedEqual(a, b)) {
      bool sameCars = car(a) == car(b);
      if (!sameCars && !isPointer(car(a)))
        return false;
      if (!sameCars && cdr(a) != cdr(b))
        pending.push({&cdr(a), &cdr(b), 1});
      a = sameCars ? cdr(a) : car(a);
      b = sameCars ? cdr(b) : car(b);
    }
    if (a != b && !(isPair(a) && isPair(b)) && !compareObjects(a, b))
      return false;
    if (pending.empty())
      return true;
    Slices &next = pending.back();
    a = *next.a++;
    b = *next.b++;
    if (--next.size == 0)
      pending.pop();
  }
}

Value segno_equal(Value a, Value b) {
  if (isString(a) && isString(b))
    return makeBoolean(areSameText(a, b));
  return makeBoolean(Comparison().run(a, b));
}

//===----------------------------------------------------------------------===//
// Hashes
//===----------------------------------------------------------------------===//

static uint64_t hashEq(Value value) {
  return isPointer(value) ? getIdentityHash(value) : value;
}

template <typename Words>
static uint64_t hashWords(Words words) {
  uint64_t hash = words.size();
  for (auto word : words)
    hash = mixBits(hash + word);
  return hash;
}

static uint64_t hashEqv(Value value) {
  if (isFlonum(value))
    return std::isnan(getFlonum(value)) ? 0 : std::rotl(slot(value, 0), 32);
  if (isBignum(value))
    return hashWords(getSlots(value));
  if (isRatio(value))
    return mixBits(hashEqv(slot(value, 0))) + hashEqv(slot(value, 1));
  return hashEq(value);
}

/// For a hash that outlasts its value. A name that has been freed may come back
/// with another index.
static uint64_t hashLastingEq(Value value) {
  return isSymbol(value) || isKeyword(value) ? hashText(getSpelling(value))
                                             : hashEq(value);
}

/// Looks into no more than `fuel` containers, so cycles do no harm.
template <auto hashAtom = hashEq>
static uint64_t hashEqual(Value value, int &fuel) {
  constexpr int entryFuel = 8;
  uint64_t hash = 0;
  for (; isPair(value); value = cdr(value)) {
    if (--fuel < 0)
      return hash;
    hash = mixBits(hash + hashEqual<hashAtom>(car(value), fuel) + 1);
  }
  if (!isObject(value))
    return hash + hashAtom(value);
  if (isString(value))
    return hash + hashWords(getChars(value));
  if (isHash(value)) {
    // Equal hashes may differ in order, so each entry gets the same fuel.
    if ((fuel -= entryFuel) > 0)
      for (HashEntry entry : getEntries(value)) {
        int left = entryFuel;
        uint64_t key = mixBits(hashEqual<hashAtom>(entry.key, left));
        hash += mixBits(key + hashEqual<hashAtom>(entry.value, left));
      }
    return hash;
  }
  if (!isComparedBySlots(value))
    return hash + hashEqv(value);
  std::span<Value> slots = getSlots(value);
  if (getKind(value) == Kind::Record) {
    hash += slot(slots[0], TypeName);
    slots = slots.subspan(1);
  }
  if (--fuel >= 0)
    for (Value element : slots)
      hash = mixBits(hash + hashEqual<hashAtom>(element, fuel) + 1);
  return hash;
}

static constexpr int hashFuel = 256;

uint32_t getObjectHash(Equivalence equivalence, Value object) {
  if (equivalence == Equivalence::Eq)
    return scatterRuns(getIdentityHash(object));
  int fuel = hashFuel;
  return mixBits(equivalence == Equivalence::Eqv ? hashEqv(object)
                                                 : hashEqual(object, fuel));
}

static Value getHashCode(Equivalence equivalence, Value value) {
  int fuel = hashFuel;
  bool mayHaveName = isSymbol(value) || isKeyword(value) ||
                     (isPointer(value) && equivalence == Equivalence::Equal);
  return makeFixnum(
      mayHaveName ? uint32_t(mixBits(hashEqual<hashLastingEq>(value, fuel)))
                  : getHash(equivalence, value));
}

Value segno_eq_hash_code(Value value) {
  return getHashCode(Equivalence::Eq, value);
}
Value segno_eqv_hash_code(Value value) {
  return getHashCode(Equivalence::Eqv, value);
}
Value segno_equal_hash_code(Value value) {
  return getHashCode(Equivalence::Equal, value);
}

} // namespace segno::runtime
