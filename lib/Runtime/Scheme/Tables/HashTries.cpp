//===- HashTries.cpp - Immutable hashes -----------------------------------===//
//
// Bagwell's hash array mapped trie. A node is a vector of a bitmap and then an
// entry for each bit that is set. An entry with an undefined key holds a deeper
// node. Keys whose hashes are the same end in a node that is searched in order.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Tables/Hashes.h"

#include <algorithm>

namespace segno::runtime {

static constexpr unsigned levelBits = 4, hashBits = 32;

static std::span<HashEntry> getNodeEntries(Value node) {
  return {reinterpret_cast<HashEntry *>(&slot(node, 1)), getSize(node) / 2};
}

static bool holdsNode(HashEntry entry) { return entry.key == undefinedValue; }

/// Copies a node, with `added` in the place of `removed` entries at `index`.
static Value splice(Value node, Value bitmap, size_t index, size_t removed,
                    std::initializer_list<HashEntry> added) {
  std::span<HashEntry> old = getNodeEntries(node);
  Value copy =
      allocateObject(vectorKind, 1 + 2 * (old.size() - removed + added.size()));
  slot(copy, 0) = bitmap;
  HashEntry *next = getNodeEntries(copy).data();
  next = std::ranges::copy(old.first(index), next).out;
  next = std::ranges::copy(added, next).out;
  std::ranges::copy(old.subspan(index + removed), next);
  return copy;
}

static Value makeEmptyNode() { return makeObject(vectorKind, {0}); }

/// A number or character is its own hash, and a node lists its keys before its
/// deeper nodes. Such keys then come in the order that Racket gives them.
static uint32_t getPath(Equivalence equivalence, Value key) {
  if (isPointer(key))
    return getObjectHash(equivalence, key);
  int64_t n = getOrdinal(key);
  return n == int32_t(n) ? n : mixBits(n);
}

namespace {
/// An operation on one key.
struct Search {
  Search(Equivalence equivalence, Value key)
      : equivalence(equivalence), key(key), hash(getPath(equivalence, key)) {}

  /// Where the key belongs in a node. `entry` is null if nothing is there.
  struct Place {
    Value bit;
    size_t index;
    const HashEntry *entry;
  };
  Place locate(Value node, unsigned shift) const;
  bool matches(HashEntry entry) const {
    return areEquivalent(equivalence, key, entry.key);
  }
  Value insert(Value node, unsigned shift, Value value);
  Value remove(Value node, unsigned shift);

  Equivalence equivalence;
  Value key;
  uint32_t hash;
  bool changedCount = false;
};
} // namespace

Search::Place Search::locate(Value node, unsigned shift) const {
  std::span<HashEntry> entries = getNodeEntries(node);
  if (shift == hashBits) {
    for (size_t index = 0; index < entries.size(); ++index)
      if (matches(entries[index]))
        return {0, index, &entries[index]};
    return {0, 0, nullptr};
  }
  Value bitmap = slot(node, 0);
  Value bit = makeFixnum(1) << (hash >> shift & ((1 << levelBits) - 1));
  size_t index = std::popcount(bitmap & (bit - 1));
  return {bit, index, bitmap & bit ? &entries[index] : nullptr};
}

Value Search::insert(Value node, unsigned shift, Value value) {
  auto [bit, index, entry] = locate(node, shift);
  Value bitmap = slot(node, 0) | bit;
  if (!entry) {
    changedCount = true;
    return splice(node, bitmap, index, 0, {{key, value}});
  }
  if (matches(*entry))
    return splice(node, bitmap, index, 1, {{key, value}});
  shift += levelBits;
  Value deeper = holdsNode(*entry)
                     ? entry->value
                     : Search(equivalence, entry->key)
                           .insert(makeEmptyNode(), shift, entry->value);
  return splice(node, bitmap, index, 1,
                {{undefinedValue, insert(deeper, shift, value)}});
}

Value Search::remove(Value node, unsigned shift) {
  auto [bit, index, entry] = locate(node, shift);
  if (entry && matches(*entry)) {
    changedCount = true;
    return splice(node, slot(node, 0) & ~bit, index, 1, {});
  }
  if (!entry || !holdsNode(*entry))
    return node;
  Value deeper = remove(entry->value, shift + levelBits);
  if (!changedCount)
    return node;
  std::span<HashEntry> left = getNodeEntries(deeper);
  bool isLone = left.size() == 1 && !holdsNode(left[0]);
  return splice(node, slot(node, 0), index, 1,
                {isLone ? left[0] : HashEntry{undefinedValue, deeper}});
}

const Value *findInTrie(Value trie, Value key) {
  Search search(getEquivalence(trie), key);
  Value node = slot(trie, HashContents);
  for (unsigned shift = 0;; shift += levelBits) {
    const HashEntry *entry = search.locate(node, shift).entry;
    if (!entry || !holdsNode(*entry))
      return entry && search.matches(*entry) ? &entry->value : nullptr;
    node = entry->value;
  }
}

static HashEntry *copyNodeEntries(Value node, HashEntry *to) {
  for (HashEntry entry : getNodeEntries(node))
    if (!holdsNode(entry))
      *to++ = entry;
  for (HashEntry entry : getNodeEntries(node))
    if (holdsNode(entry))
      to = copyNodeEntries(entry.value, to);
  return to;
}

/// The node that `node` holds for `bit`, or false. `node` may be false too.
static Value findDeeperNode(Value node, Value bit) {
  if (node == falseValue || !(slot(node, 0) & bit))
    return falseValue;
  HashEntry entry =
      getNodeEntries(node)[std::popcount(slot(node, 0) & (bit - 1))];
  return holdsNode(entry) ? entry.value : falseValue;
}

static bool testUnsharedNode(Value node, Value other, EntryTest test,
                             void *context) {
  if (node == other)
    return true;
  Value bits = slot(node, 0);
  for (const HashEntry &entry : getNodeEntries(node)) {
    Value bit = bits & -bits;
    bits -= bit;
    if (holdsNode(entry)
            ? !testUnsharedNode(entry.value, findDeeperNode(other, bit), test,
                                context)
            : !test(entry, context))
      return false;
  }
  return true;
}

bool testUnsharedEntries(Value trie, Value other, EntryTest test,
                         void *context) {
  return testUnsharedNode(slot(trie, HashContents), slot(other, HashContents),
                          test, context);
}

Value getFirstTrieKey(Value trie) {
  for (Value node = slot(trie, HashContents);;
       node = getNodeEntries(node)[0].value)
    for (HashEntry entry : getNodeEntries(node))
      if (!holdsNode(entry))
        return entry.key;
}

namespace {
enum TriePositionSlot : uint8_t {
  PositionNode = PositionIndex + 1,
  /// The position of the entry that holds the node, or false in the root.
  PositionParent,
};
} // namespace

/// The position of the first key from `index` on. The index goes over a node
/// twice, as `copyNodeEntries` does: first for keys, and then for nodes.
static Value findPosition(Value trie, Value node, size_t index, Value parent) {
  for (;;) {
    std::span<HashEntry> entries = getNodeEntries(node);
    size_t size = entries.size();
    auto makePosition = [&](HashEntry entry) {
      return makeObject(vectorKind, {entry.key, entry.value, trie,
                                     makeCount(index), node, parent});
    };
    for (; index < size; ++index)
      if (!holdsNode(entries[index]))
        return makePosition(entries[index]);
    while (index < 2 * size && !holdsNode(entries[index - size]))
      ++index;
    if (index < 2 * size) {
      parent = makePosition(entries[index - size]);
      node = slot(parent, PositionValue);
      index = 0;
    } else if (parent == falseValue) {
      return falseValue;
    } else {
      node = slot(parent, PositionNode);
      index = getFixnum(slot(parent, PositionIndex)) + 1;
      parent = slot(parent, PositionParent);
    }
  }
}

Value startInTrie(Value trie) {
  return findPosition(trie, slot(trie, HashContents), 0, falseValue);
}

Value advanceInTrie(Value position) {
  return findPosition(slot(position, PositionHash),
                      slot(position, PositionNode),
                      getFixnum(slot(position, PositionIndex)) + 1,
                      slot(position, PositionParent));
}

void copyTrieEntries(Value trie, HashEntry *to) {
  copyNodeEntries(slot(trie, HashContents), to);
}

static Search startSearch(const char *who, Value trie, Value key,
                          Value value = undefinedValue) {
  if (!hasKind(trie, hashTrieKind))
    failFirstArgument(who, "(and/c hash? immutable?)", trie, key, value);
  return {getEquivalence(trie), key};
}

static Value replaceRoot(Value trie, Value root, int64_t addedCount) {
  return makeObject(hashTrieKind,
                    {slot(trie, HashEquivalence),
                     slot(trie, HashCount) + makeFixnum(addedCount), root});
}

Value segno_make_trie(Value equivalence) {
  getEntriesToPrint = getOrderedEntries;
  return makeObject(hashTrieKind, {equivalence, 0, makeEmptyNode()});
}

Value segno_hash_set(Value trie, Value key, Value value) {
  Search search = startSearch("hash-set", trie, key, value);
  Value root = search.insert(slot(trie, HashContents), 0, value);
  return replaceRoot(trie, root, search.changedCount);
}

Value segno_hash_remove(Value trie, Value key) {
  Search search = startSearch("hash-remove", trie, key);
  Value root = search.remove(slot(trie, HashContents), 0);
  return search.changedCount ? replaceRoot(trie, root, -1) : trie;
}

} // namespace segno::runtime
