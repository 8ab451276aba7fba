//===- Lists.h - Walking and building lists -------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_DATA_LISTS_H
#define SEGNO_LIB_RUNTIME_SCHEME_DATA_LISTS_H

#include "Runtime/Scheme/Values.h"

namespace segno::runtime {

/// Iterates over the cars of a chain of pairs.
struct ListCursor {
  Value rest;

  ListCursor begin() const { return *this; }
  std::nullptr_t end() const { return nullptr; }
  bool operator!=(std::nullptr_t) const { return isPair(rest); }
  Value operator*() const { return car(rest); }
  void operator++() { rest = cdr(rest); }
};
inline ListCursor elementsOf(Value list) { return {list}; }

/// A walk along cdrs, to a value that is not a pair or to a pair on a cycle.
struct ListWalk {
  int64_t steps;
  Value end;
};
ListWalk walkList(Value list);

/// Makes a list of `count` elements, whose pairs lie in order in memory.
template <typename NextElement>
Value buildList(size_t count, Value tail, NextElement nextElement) {
  if (count == 0)
    return tail;
  Value *first = allocate(2 * count), *pair = first;
  for (; count--; pair += 2) {
    pair[0] = nextElement();
    pair[1] = addTag(pair + 2, PairTag);
  }
  pair[-1] = tail;
  return addTag(first, PairTag);
}

Value makeList(std::span<const Value> elements, Value tail = nullValue);
Value listToObject(const char *who, Kind kind, Value list);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_DATA_LISTS_H
