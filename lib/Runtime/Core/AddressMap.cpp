//===- AddressMap.cpp - Open addressing with linear probes ----------------===//

#include "Runtime/Core/AddressMap.h"
#include "Runtime/Core/Buffer.h"

namespace segno::runtime {

void AddressMap::grow() {
  std::span<Entry> old = getEntries();
  capacity = capacity ? 2 * capacity : 16;
  entries = static_cast<Entry *>(allocateBlock(capacity * sizeof(Entry)));
  memset(entries, 0, capacity * sizeof(Entry));
  for (Entry entry : old)
    if (entry.key)
      find(entry.key) = entry;
  deallocate(old.data(), old.size_bytes());
}

uint64_t &AddressMap::operator[](uint64_t key) {
  if (3 * count >= 2 * capacity)
    grow();
  Entry &entry = find(key);
  count += entry.key == 0;
  entry.key = key;
  return entry.value;
}

void AddressMap::erase(uint64_t key) {
  if (empty() || find(key).key == 0)
    return;
  size_t index = &find(key) - entries;
  entries[index] = {};
  --count;
  // The rest of the run may have probed past the hole.
  while (entries[index = (index + 1) & (capacity - 1)].key) {
    Entry moved = entries[index];
    entries[index] = {};
    find(moved.key) = moved;
  }
}

void AddressMap::release() {
  if (entries)
    deallocate(entries, capacity * sizeof(Entry));
  *this = {};
}

} // namespace segno::runtime
