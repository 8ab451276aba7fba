//===- AddressMap.h - A map from addresses to words -----------------------===//
//
// Objects stay where they are while a runtime function runs, so a traversal can
// note what it has seen by address.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_ADDRESSMAP_H
#define SEGNO_LIB_RUNTIME_CORE_ADDRESSMAP_H

#include "Runtime/Core/Value.h"

namespace segno::runtime {

/// Spreads the bits of a word over all of the result.
inline uint64_t mixBits(uint64_t word) {
  word *= 0x9E3779B97F4A7C15;
  return word ^ word >> 32;
}

/// Every key maps to 0 at first. The owner calls `release`.
class AddressMap {
public:
  struct Entry {
    uint64_t key, value;
  };

  /// The reference lasts until another key is added.
  uint64_t &operator[](uint64_t key);
  uint64_t lookup(uint64_t key) const { return count ? find(key).value : 0; }
  void erase(uint64_t key);
  bool empty() const { return count == 0; }
  /// Unused entries have the key 0.
  std::span<Entry> getEntries() const { return {entries, capacity}; }
  void release();

private:
  Entry &find(uint64_t key) const {
    for (size_t index = mixBits(key);; ++index) {
      Entry &entry = entries[index & (capacity - 1)];
      if (entry.key == key || entry.key == 0)
        return entry;
    }
  }
  void grow();

  Entry *entries = nullptr;
  size_t count = 0, capacity = 0;
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_ADDRESSMAP_H
