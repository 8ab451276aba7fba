//===- Hashes.cpp - What mutable and immutable hashes share ---------------===//

#include "Runtime/Scheme/Tables/Hashes.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>

namespace segno::runtime {

const Value *findValue(Value hash, Value key) {
  return getKind(hash) == hashTableKind ? findInTable(hash, key)
                                        : findInTrie(hash, key);
}

std::span<HashEntry> getEntries(Value hash) {
  size_t count = getFixnum(slot(hash, HashCount));
  auto *entries = reinterpret_cast<HashEntry *>(allocate(2 * count));
  if (getKind(hash) == hashTableKind)
    copyTableEntries(hash, entries);
  else
    copyTrieEntries(hash, entries);
  return {entries, count};
}

/// Keys of one rank can be compared. Returns 0 for a key that has no order.
static int getRank(Value key) {
  const bool ranks[] = {key == falseValue, key == trueValue, isChar(key),
                        isNumber(key),     isSymbol(key),    isKeyword(key),
                        isString(key),     key == nullValue, key == voidValue,
                        key == eofValue};
  const bool *found = std::ranges::find(ranks, true);
  return found == std::end(ranks) ? 0 : 1 + int(found - ranks);
}

static int compareKeys(const void *first, const void *second) {
  Value a = static_cast<const HashEntry *>(first)->key;
  Value b = static_cast<const HashEntry *>(second)->key;
  if (isNumber(a) && isNumber(b)) {
    std::partial_ordering order = compareNumbers(a, b);
    return (order > 0) - (order < 0);
  }
  if (int difference = getRank(a) - getRank(b))
    return difference;
  if (isString(a))
    return int(getFixnum(segno_string_compare(falseValue, a, b)));
  if (isSymbol(a) || isKeyword(a))
    return getSpelling(a).compare(getSpelling(b));
  return int(getPayload(a)) - int(getPayload(b));
}

template <typename Predicate>
static std::span<HashEntry> sortIfAll(std::span<HashEntry> entries,
                                      Predicate isOrdered) {
  if (std::ranges::all_of(entries, isOrdered, &HashEntry::key))
    qsort(entries.data(), entries.size(), sizeof(HashEntry), compareKeys);
  return entries;
}

std::span<HashEntry> getOrderedEntries(Value hash) {
  return sortIfAll(getEntries(hash), getRank);
}

std::span<HashEntry> getEntriesToVisit(Value hash) {
  if (getKind(hash) == hashTrieKind)
    return getEntries(hash);
  return sortIfAll(getEntries(hash), isSmallKey);
}

static Value requireHash(Value who, Value value) {
  if (!isHash(value))
    failArgument(getName(who), "hash?", value);
  return value;
}

Value segno_is_hash(Value value) { return makeBoolean(isHash(value)); }

Value segno_hash_equivalence(Value who, Value hash) {
  return slot(requireHash(who, hash), HashEquivalence);
}

Value segno_hash_count(Value hash) {
  require(isHash(hash), "hash-count", "hash?", hash);
  return slot(hash, HashCount);
}

Value lookUpAnyKey(Value who, Value hash, Value key, Value otherwise) {
  if (!isHash(hash))
    failFirstArgument(getName(who), "hash?", hash, key);
  const Value *found = findValue(hash, key);
  return found ? *found : otherwise;
}

Value segno_hash_first_key(Value hash) {
  return getKind(hash) == hashTableKind ? getFirstTableKey(hash)
                                        : getFirstTrieKey(hash);
}

Value segno_hash_start(Value who, Value hash) {
  return getKind(requireHash(who, hash)) == hashTableKind ? startInTable(hash)
                                                          : startInTrie(hash);
}

Value segno_hash_next(Value position) {
  return getKind(slot(position, PositionHash)) == hashTableKind
             ? advanceInTable(position)
             : advanceInTrie(position);
}

Value segno_hash_entries(Value who, Value hash, Value tryOrder) {
  requireHash(who, hash);
  std::span<HashEntry> entries = tryOrder != falseValue
                                     ? getOrderedEntries(hash)
                                     : getEntriesToVisit(hash);
  // An entry is laid out as a pair.
  HashEntry *next = entries.data();
  return buildList(entries.size(), nullValue,
                   [&] { return addTag(&next++->key, PairTag); });
}

Value segno_hash_copy(Value hash) {
  require(isHash(hash), "hash-copy", "hash?", hash);
  Value table = segno_make_table(slot(hash, HashEquivalence));
  for (HashEntry entry : getEntries(hash))
    segno_table_set(table, entry.key, entry.value);
  return table;
}

} // namespace segno::runtime
