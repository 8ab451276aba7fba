//===- Hashes.h - Mutable tables and immutable tries ----------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_TABLES_HASHES_H
#define SEGNO_LIB_RUNTIME_SCHEME_TABLES_HASHES_H

#include "Runtime/Scheme/Data/Equality.h"

namespace segno::runtime {

/// The slots that both kinds start with.
enum HashSlot : uint8_t { HashEquivalence, HashCount, HashContents };

struct HashEntry {
  Value key, value;
};

/// A loop's position in a hash is a vector that never changes, so that a
/// continuation can come back to it. Each kind adds slots of its own.
enum PositionSlot : uint8_t {
  PositionKey,
  PositionValue,
  PositionHash,
  PositionIndex,
};

/// Racket promises no order, but programs come to rely on what it does with
/// small integers: a mutable hash that has no other keys gives them in order.
constexpr int64_t smallKeyLimit = 256;
inline bool isSmallKey(Value key) {
  return isCount(key) && getFixnum(key) < smallKeyLimit;
}

inline bool isHash(Value value) {
  return hasKind(value, hashTableKind) || hasKind(value, hashTrieKind);
}
inline Equivalence getEquivalence(Value hash) {
  return Equivalence(getFixnum(slot(hash, HashEquivalence)));
}

/// Returns null if the key is absent.
const Value *findValue(Value hash, Value key);
/// A fresh copy of the entries, which lasts until the next collection.
std::span<HashEntry> getEntries(Value hash);
/// The same, in the order in which a loop meets them.
std::span<HashEntry> getEntriesToVisit(Value hash);
/// The same, sorted if all the keys are of kinds that have an order.
std::span<HashEntry> getOrderedEntries(Value hash);
/// Is `getOrderedEntries` once a hash has been made. The printer calls this, so
/// that a program with no hash does not link the order of keys.
inline decltype(&getOrderedEntries) getEntriesToPrint;

Value lookUpAnyKey(Value who, Value hash, Value key, Value otherwise);

const Value *findInTable(Value table, Value key);
const Value *findInTrie(Value trie, Value key);
Value getFirstTableKey(Value table);
Value getFirstTrieKey(Value trie);
/// These give a position, or false at the end.
Value startInTable(Value table);
Value startInTrie(Value trie);
Value advanceInTable(Value position);
Value advanceInTrie(Value position);
/// Whether `test` holds for the entries of `trie`. It is not asked about those
/// in nodes that `other` has too.
using EntryTest = bool (*)(const HashEntry &entry, void *context);
bool testUnsharedEntries(Value trie, Value other, EntryTest test,
                         void *context);
void copyTableEntries(Value table, HashEntry *to);
void copyTrieEntries(Value trie, HashEntry *to);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_TABLES_HASHES_H
