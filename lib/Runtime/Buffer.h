//===- Buffer.h - Growable arrays, without the C++ library ----------------===//

#ifndef SEGNO_LIB_RUNTIME_BUFFER_H
#define SEGNO_LIB_RUNTIME_BUFFER_H

#include <cstddef>
#include <cstdlib>
#include <cstring>

namespace segno::runtime {

/// `realloc`, which ends the program when memory runs out.
void *reallocate(void *block, size_t bytes);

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
    if (full()) [[unlikely]]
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

  [[gnu::noinline]] void reserve(size_t length) {
    if (length <= capacity)
      return;
    capacity = length > 2 * capacity ? length + 32 : 2 * capacity;
    items = static_cast<T *>(reallocate(items, capacity * sizeof(T)));
  }
  void release() {
    if (items)
      free(items);
    *this = {};
  }

private:
  T *items = nullptr;
  size_t count = 0, capacity = 0;
};

/// One that is freed at the end of its scope.
template <typename T>
class Buffer : public StaticBuffer<T> {
public:
  Buffer() = default;
  Buffer(const Buffer &) = delete;
  Buffer &operator=(const Buffer &) = delete;
  ~Buffer() { this->release(); }
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_BUFFER_H
