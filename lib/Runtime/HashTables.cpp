//===- HashTables.cpp - Mutable hashes ------------------------------------===//
//
// The entries lie in a vector, in the order of their insertion. An index, with
// open addressing, leads from a hash to an entry. A removed entry keeps its
// place in both until the vector is full and they are rebuilt.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Faults.h"
#include "Runtime/Hashes.h"
#include "Runtime/Heap.h"

#include <algorithm>

namespace segno::runtime {

namespace {
enum TableSlot : uint8_t { TableIndex = HashContents + 1, TableUsed };

struct TableEntry {
  /// Undefined in an entry that is removed or not yet used.
  Value key;
  Value value;
  /// A fixnum.
  Value hash;
};
constexpr size_t entryWords = sizeof(TableEntry) / sizeof(Value);

/// A view of a table's object.
struct Table {
  Value object;

  TableEntry *getEntries() const {
    return reinterpret_cast<TableEntry *>(&slot(slot(object, HashContents), 0));
  }
  size_t getCapacity() const { return getSize(slot(object, TableIndex)); }
  size_t getUsed() const { return getFixnum(slot(object, TableUsed)); }
  /// Each of twice `getCapacity()` cells holds 0, or an entry's number plus 1.
  uint32_t &getCell(size_t position) const {
    auto *cells =
        reinterpret_cast<uint32_t *>(&slot(slot(object, TableIndex), 0));
    return cells[position & (2 * getCapacity() - 1)];
  }

  TableEntry *find(Value key, uint32_t hash) const;
  void add(Value key, Value value, uint32_t hash) const;
  void reset(size_t capacity) const;
  void rebuild() const;
};
} // namespace

static constexpr size_t minCapacity = 4;

TableEntry *Table::find(Value key, uint32_t hash) const {
  for (size_t position = hash; uint32_t cell = getCell(position); ++position) {
    TableEntry &entry = getEntries()[cell - 1];
    if (entry.key == key ||
        (entry.hash == makeFixnum(hash) &&
         areEquivalent(getEquivalence(object), key, entry.key)))
      return &entry;
  }
  return nullptr;
}

void Table::add(Value key, Value value, uint32_t hash) const {
  TableEntry &entry = getEntries()[getUsed()];
  store(entry.key, key);
  store(entry.value, value);
  entry.hash = makeFixnum(hash);
  slot(object, TableUsed) += makeFixnum(1);
  slot(object, HashCount) += makeFixnum(1);
  size_t position = hash;
  while (getCell(position))
    ++position;
  getCell(position) = getUsed();
}

void Table::reset(size_t capacity) const {
  Value entries = allocateObject(Kind::Vector, capacity * entryWords);
  Value index = allocateObject(Kind::Raw, capacity);
  std::ranges::fill(getSlots(entries), undefinedValue);
  std::ranges::fill(getSlots(index), 0);
  store(slot(object, HashContents), entries);
  store(slot(object, TableIndex), index);
  slot(object, HashCount) = slot(object, TableUsed) = makeFixnum(0);
}

void Table::rebuild() const {
  std::span<TableEntry> old(getEntries(), getUsed());
  size_t count = getFixnum(slot(object, HashCount));
  reset(std::bit_ceil(std::max(count + count / 2 + 1, minCapacity)));
  for (TableEntry entry : old)
    if (entry.key != undefinedValue)
      add(entry.key, entry.value, getFixnum(entry.hash));
}

const Value *findInTable(Value table, Value key) {
  TableEntry *entry =
      Table{table}.find(key, getHash(getEquivalence(table), key));
  return entry ? &entry->value : nullptr;
}

void copyTableEntries(Value object, HashEntry *to) {
  Table table{object};
  for (TableEntry entry : std::span(table.getEntries(), table.getUsed()))
    if (entry.key != undefinedValue)
      *to++ = {entry.key, entry.value};
}

static Table requireTable(const char *who, Value value) {
  require(hasKind(value, Kind::HashTable), who,
          "(and/c hash? (not/c immutable?))", value);
  return {value};
}

Value segno_make_table(Value equivalence) {
  Table table{makeObject(Kind::HashTable, {equivalence, 0, 0, 0, 0})};
  table.reset(minCapacity);
  return table.object;
}

Value segno_table_set(Value object, Value key, Value value) {
  Table table = requireTable("hash-set!", object);
  uint32_t hash = getHash(getEquivalence(object), key);
  if (TableEntry *entry = table.find(key, hash)) {
    store(entry->value, value);
    return voidValue;
  }
  if (table.getUsed() == table.getCapacity())
    table.rebuild();
  table.add(key, value, hash);
  return voidValue;
}

Value segno_table_remove(Value object, Value key) {
  Table table = requireTable("hash-remove!", object);
  TableEntry *entry = table.find(key, getHash(getEquivalence(object), key));
  if (!entry)
    return voidValue;
  entry->key = entry->value = undefinedValue;
  slot(object, HashCount) -= makeFixnum(1);
  // Or iteration would pay for all the entries that there ever were.
  if (table.getUsed() > 4 * (getFixnum(slot(object, HashCount)) + minCapacity))
    table.rebuild();
  return voidValue;
}

Value segno_table_clear(Value object) {
  requireTable("hash-clear!", object).reset(minCapacity);
  return voidValue;
}

} // namespace segno::runtime
