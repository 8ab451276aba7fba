//===- Buffer.h - Growable arrays, without the C++ library ----------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_BUFFER_H
#define SEGNO_LIB_RUNTIME_CORE_BUFFER_H

#include <cstddef>
#include <cstdlib>
#include <cstring>

namespace segno::runtime {

/// `realloc` and `free`, for blocks that count towards the limit on memory. The
/// program ends when that is reached.
void *reallocate(void *block, size_t oldBytes, size_t bytes);
void deallocate(void *block, size_t bytes);
inline void *allocateBlock(size_t bytes) {
  return reallocate(nullptr, 0, bytes);
}

/// An array of plain data that is never freed unless asked, as suits a global.
template <typename T>
class StaticBuffer {
public:
  T *begin() const { return items; }
  T *end() const { return items + count; }
  size_t size() const { return count; }
  bool empty() const { return count == 0; }
  bool full() const { return count == capacity; }
  T &operator[](size_t index) const { return items[index]; }
  T &back() const { return items[count - 1]; }

  void push(T item) {
    reserve(count + 1);
    items[count++] = item;
  }
  void append(const T *first, size_t length) {
    if (length == 0)
      return;
    reserve(count + length);
    memcpy(end(), first, length * sizeof(T));
    count += length;
  }
  T pop() { return items[--count]; }
  void truncate(size_t length) { count = length; }

  void reserve(size_t length) {
    if (length > capacity) [[unlikely]]
      grow(length);
  }
  /// Truncates, and gives back the room that is left over.
  void shrink(size_t length) {
    if (length == 0)
      return release();
    count = length;
    if (isOwned && length < capacity) {
      items = static_cast<T *>(
          reallocate(items, capacity * sizeof(T), length * sizeof(T)));
      capacity = length;
    }
  }
  void release() {
    if (isOwned)
      deallocate(items, capacity * sizeof(T));
    *this = {};
  }

protected:
  /// Starts in memory that is not the buffer's to free.
  void borrow(T *room, size_t length) {
    items = room;
    capacity = length;
  }

private:
  [[gnu::noinline]] void grow(size_t length) {
    size_t oldBytes = capacity * sizeof(T);
    capacity = length > 2 * capacity ? length + 32 : 2 * capacity;
    void *room = isOwned ? reallocate(items, oldBytes, capacity * sizeof(T))
                         : allocateBlock(capacity * sizeof(T));
    if (!isOwned && count)
      memcpy(room, items, count * sizeof(T));
    items = static_cast<T *>(room);
    isOwned = true;
  }

  T *items = nullptr;
  size_t count = 0, capacity = 0;
  bool isOwned = false;
};

/// One that starts on the stack, and is freed at the end of its scope.
template <typename T>
class Buffer : public StaticBuffer<T> {
public:
  Buffer() { this->borrow(reinterpret_cast<T *>(room), roomBytes / sizeof(T)); }
  Buffer(const Buffer &) = delete;
  Buffer &operator=(const Buffer &) = delete;
  ~Buffer() { this->release(); }

private:
  static constexpr size_t roomBytes = 512;
  alignas(T) char room[roomBytes];
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_BUFFER_H
