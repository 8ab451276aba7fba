//===- HashTables.cpp - Mutable hashes ------------------------------------===//
//
// The entries lie in a vector, in the order of their insertion. An index leads
// from a hash to a chain of them. A removed entry leaves its chain, but keeps
// its place in the vector until that is rebuilt.
//
// A loop goes through the vector as it was at the start. So it meets the keys
// that were there then and are there still, each with its present value.
//
// A key that is compared by identity is hashed by its address. If a collection
// has moved it since, a search for it finds nothing. So the first such search
// after a collection links the keys that may have moved again, and tries anew.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Tables/Hashes.h"

#include <algorithm>
#include <array>
#include <utility>

namespace segno::runtime {

namespace {
enum TableSlot : uint8_t {
  TableIndex = HashContents + 1,
  TableUsed,
  /// So many entries at the start of the vector are known to be removed.
  TableSkipped,
  /// The counts of collections when the addresses were last right.
  TableCollections,
  TableMajorCollections,
  /// So many entries at the start had old keys then.
  TableOldKeys,
};
enum TablePositionSlot : uint8_t {
  PositionEntries = PositionIndex + 1,
  PositionEnd,
};

struct TableEntry {
  /// Undefined in an entry that is removed or not yet used.
  Value key;
  Value value;
  /// The next entry's number plus 1, as a fixnum. To the collector, this and
  /// the hash are one fixnum.
  uint32_t next, hash;
};
static_assert(std::endian::native == std::endian::little);
constexpr size_t entryWords = sizeof(TableEntry) / sizeof(Value);

TableEntry *getEntriesIn(Value vector) {
  return reinterpret_cast<TableEntry *>(&slot(vector, 0));
}

struct Search {
  /// Null if the key is absent.
  TableEntry *entry;
  uint32_t hash;
};

/// A view of a table's object.
struct Table {
  Value object;

  TableEntry *getEntries() const {
    return getEntriesIn(slot(object, HashContents));
  }
  size_t getCapacity() const { return getSize(slot(object, TableIndex)); }
  size_t getUsed() const { return getFixnum(slot(object, TableUsed)); }
  /// Each of twice `getCapacity()` cells holds 0, or a link like `next`.
  uint32_t &getCell(size_t position) const {
    auto *cells =
        reinterpret_cast<uint32_t *>(&slot(slot(object, TableIndex), 0));
    return cells[position & (2 * getCapacity() - 1)];
  }

  bool hashesByAddress(Value key) const {
    Equivalence equivalence = getEquivalence(object);
    return isPointer(key) && (equivalence == Equivalence::Eq ||
                              isComparedByIdentity(equivalence, key));
  }

  /// For a key that is equivalent only to itself.
  TableEntry *findSame(Value key, uint32_t hash) const;
  TableEntry *findEquivalent(Value key, uint32_t hash) const;
  Search search(Value key) const;
  /// Returns false if no key can have moved.
  bool followMovedKeys() const;
  TableEntry &link(uint32_t hash) const;
  void unlink(TableEntry &entry) const;
  void remove(TableEntry &entry) const;
  /// The index of the first entry that is not removed.
  size_t skipRemoved() const;
  void reset(size_t capacity) const;
  void rebuild() const;
};
} // namespace

static constexpr size_t minCapacity = 4, maxCapacity = size_t(1) << 30;

/// Few objects are smaller than two words.
static uint32_t hashAddress(Value key) {
  return scatterRuns(key / (2 * sizeof(Value)));
}

[[gnu::always_inline]] inline TableEntry *Table::findSame(Value key,
                                                          uint32_t hash) const {
  TableEntry *entries = getEntries();
  for (uint32_t link = getCell(hash); link;) {
    TableEntry &entry = entries[getFixnum(link) - 1];
    if (entry.key == key)
      return &entry;
    link = entry.next;
  }
  return nullptr;
}

TableEntry *Table::findEquivalent(Value key, uint32_t hash) const {
  TableEntry *entries = getEntries();
  for (uint32_t link = getCell(hash); link;) {
    TableEntry &entry = entries[getFixnum(link) - 1];
    if (entry.key == key ||
        (entry.hash == hash &&
         areEquivalent(getEquivalence(object), key, entry.key)))
      return &entry;
    link = entry.next;
  }
  return nullptr;
}

bool Table::followMovedKeys() const {
  Value collections = makeCount(countCollections());
  if (std::exchange(slot(object, TableCollections), collections) == collections)
    return false;
  Value majors = makeCount(getMajorCollectionCount());
  size_t first =
      std::exchange(slot(object, TableMajorCollections), majors) == majors
          ? getFixnum(slot(object, TableOldKeys))
          : 0;
  slot(object, TableOldKeys) = slot(object, TableUsed);
  for (size_t index = first; index < getUsed(); ++index) {
    TableEntry &entry = getEntries()[index];
    if (!hashesByAddress(entry.key) || entry.hash == hashAddress(entry.key))
      continue;
    unlink(entry);
    entry.hash = hashAddress(entry.key);
    entry.next = std::exchange(getCell(entry.hash), makeCount(index + 1));
  }
  return true;
}

[[gnu::noinline]] static Search searchForObject(Table table, Value key) {
  if (!table.hashesByAddress(key)) {
    uint32_t hash = getObjectHash(getEquivalence(table.object), key);
    return {table.findEquivalent(key, hash), hash};
  }
  uint32_t hash = hashAddress(key);
  TableEntry *entry = table.findSame(key, hash);
  if (!entry && table.followMovedKeys())
    entry = table.findSame(key, hash);
  return {entry, hash};
}

[[gnu::always_inline]] inline Search Table::search(Value key) const {
  if (isPointer(key))
    return searchForObject(*this, key);
  uint32_t hash = scatterRuns(getOrdinal(key));
  return {findSame(key, hash), hash};
}

/// Adds an entry's hash to the index. The caller fills in the rest.
TableEntry &Table::link(uint32_t hash) const {
  TableEntry &entry = getEntries()[getUsed()];
  slot(object, HashCount) += makeFixnum(1);
  entry.hash = hash;
  entry.next =
      std::exchange(getCell(hash), slot(object, TableUsed) += makeFixnum(1));
  return entry;
}

void Table::unlink(TableEntry &entry) const {
  TableEntry *entries = getEntries();
  uint32_t *link = &getCell(entry.hash);
  while (&entries[getFixnum(*link) - 1] != &entry)
    link = &entries[getFixnum(*link) - 1].next;
  *link = entry.next;
}

void Table::remove(TableEntry &entry) const {
  unlink(entry);
  entry.key = entry.value = undefinedValue;
  slot(object, HashCount) -= makeFixnum(1);
}

size_t Table::skipRemoved() const {
  size_t index = getFixnum(slot(object, TableSkipped));
  while (index < getUsed() && getEntries()[index].key == undefinedValue)
    ++index;
  slot(object, TableSkipped) = makeCount(index);
  return index;
}

void Table::reset(size_t capacity) const {
  if (capacity > maxCapacity)
    failOutOfMemory("a hash has too many keys");
  Value entries = allocateObject(vectorKind, capacity * entryWords);
  Value index = allocateObject(Kind::Raw, capacity);
  std::ranges::fill(getSlots(entries), undefinedValue);
  std::ranges::fill(getSlots(index), 0);
  store(slot(object, HashContents), entries);
  store(slot(object, TableIndex), index);
  slot(object, HashCount) = slot(object, TableUsed) =
      slot(object, TableSkipped) = slot(object, TableOldKeys) = makeFixnum(0);
}

void Table::rebuild() const {
  std::span<TableEntry> old(getEntries(), getUsed());
  size_t count = getFixnum(slot(object, HashCount));
  reset(std::bit_ceil(std::max(count + count / 2 + 1, minCapacity)));
  for (TableEntry entry : old) {
    if (entry.key == undefinedValue)
      continue;
    TableEntry &copy = link(entry.hash);
    copy.key = entry.key;
    copy.value = entry.value;
  }
}

const Value *findInTable(Value table, Value key) {
  TableEntry *entry = Table{table}.search(key).entry;
  return entry ? &entry->value : nullptr;
}

Value getFirstTableKey(Value object) {
  Table table{object};
  return table.getEntries()[table.skipRemoved()].key;
}

/// The position of the first key from `index` on that the table still has.
static Value findPosition(Table table, Value vector, size_t index, size_t end) {
  for (; index < end; ++index) {
    const TableEntry *entry = &getEntriesIn(vector)[index];
    if (entry->key == undefinedValue)
      continue;
    if (vector != slot(table.object, HashContents))
      entry = table.hashesByAddress(entry->key)
                  ? table.search(entry->key).entry
                  : table.findEquivalent(entry->key, entry->hash);
    if (entry)
      return makeObject(vectorKind, {entry->key, entry->value, table.object,
                                     makeCount(index), vector, makeCount(end)});
  }
  return falseValue;
}

/// A sorted copy of the entries if all keys are small, and otherwise false.
static Value sortSmallKeys(Table table) {
  size_t count = getFixnum(slot(table.object, HashCount));
  if (count < 2 || count > smallKeyLimit)
    return falseValue;
  std::array<uint64_t, smallKeyLimit / 64> isPresent{};
  std::array<const TableEntry *, smallKeyLimit> entryOf;
  for (const TableEntry &entry :
       std::span(table.getEntries(), table.getUsed())) {
    if (entry.key == undefinedValue)
      continue;
    if (!isSmallKey(entry.key))
      return falseValue;
    int64_t key = getFixnum(entry.key);
    isPresent[key / 64] |= uint64_t(1) << key % 64;
    entryOf[key] = &entry;
  }
  Value sorted = allocateObject(vectorKind, count * entryWords);
  TableEntry *next = getEntriesIn(sorted);
  for (size_t word = 0; word < isPresent.size(); ++word)
    for (uint64_t bits = isPresent[word]; bits; bits &= bits - 1)
      *next++ = *entryOf[64 * word + std::countr_zero(bits)];
  return sorted;
}

Value startInTable(Value object) {
  Table table{object};
  if (Value sorted = sortSmallKeys(table); sorted != falseValue)
    return findPosition(table, sorted, 0, getSize(sorted) / entryWords);
  return findPosition(table, slot(object, HashContents), table.skipRemoved(),
                      table.getUsed());
}

Value advanceInTable(Value position) {
  return findPosition({slot(position, PositionHash)},
                      slot(position, PositionEntries),
                      getFixnum(slot(position, PositionIndex)) + 1,
                      getFixnum(slot(position, PositionEnd)));
}

void copyTableEntries(Value object, HashEntry *to) {
  Table table{object};
  for (TableEntry entry : std::span(table.getEntries(), table.getUsed()))
    if (entry.key != undefinedValue)
      *to++ = {entry.key, entry.value};
}

static constexpr const char *mutableHash = "(and/c hash? (not/c immutable?))";

static Table requireTable(const char *who, Value object, Value key,
                          Value value = undefinedValue) {
  if (!hasKind(object, hashTableKind))
    failFirstArgument(who, mutableHash, object, key, value);
  return {object};
}

Value segno_make_table(Value equivalence) {
  getEntriesToPrint = getOrderedEntries;
  Table table{makeObject(hashTableKind, {equivalence, 0, 0, 0, 0, 0, 0, 0, 0})};
  table.reset(minCapacity);
  return table.object;
}

Value segno_hash_lookup(Value who, Value hash, Value key, Value otherwise) {
  // The usual cases call nothing, and so save no registers.
  if (hasKind(hash, hashTableKind)) {
    if (!isPointer(key)) {
      TableEntry *entry = Table{hash}.search(key).entry;
      return entry ? entry->value : otherwise;
    }
    if (getEquivalence(hash) != Equivalence::Equal)
      if (TableEntry *entry = Table{hash}.findSame(key, hashAddress(key)))
        return entry->value;
  }
  return lookUpAnyKey(who, hash, key, otherwise);
}

Value segno_table_place(Value object, Value key) {
  static_assert(HashContents == 2);
  Table table{object};
  TableEntry *entry = table.search(key).entry;
  return entry ? makeCount((entry - table.getEntries()) * entryWords)
               : falseValue;
}

Value segno_table_set(Value object, Value key, Value value) {
  Table table = requireTable("hash-set!", object, key, value);
  auto [found, hash] = table.search(key);
  if (found) {
    store(found->value, value);
    return voidValue;
  }
  if (table.getUsed() == table.getCapacity())
    table.rebuild();
  TableEntry &entry = table.link(hash);
  store(entry.key, key);
  store(entry.value, value);
  return voidValue;
}

Value segno_table_remove(Value object, Value key) {
  Table table = requireTable("hash-remove!", object, key);
  TableEntry *entry = table.search(key).entry;
  if (!entry)
    return voidValue;
  table.remove(*entry);
  // Or iteration would pay for all the entries that there ever were.
  if (table.getUsed() > 4 * (getFixnum(slot(object, HashCount)) + minCapacity))
    table.rebuild();
  return voidValue;
}

Value segno_table_clear(Value object) {
  require(hasKind(object, hashTableKind), "hash-clear!", mutableHash, object);
  Table{object}.reset(minCapacity);
  return voidValue;
}

} // namespace segno::runtime
