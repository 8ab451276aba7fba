//===- Vectors.cpp - Vectors and boxes ------------------------------------===//

#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>

namespace segno::runtime {

static std::span<Value> requireVector(const char *who, Value value) {
  require(isVector(value), who, "vector?", value);
  return getSlots(value);
}

static std::span<Value> requireMutableVector(const char *who, Value value) {
  require(isVector(value) && !isImmutable(value), who,
          "(and/c vector? (not/c immutable?))", value);
  return getSlots(value);
}

Value segno_make_vector(Value size, Value fill) {
  Value vector = allocateObject(
      vectorKind, requireCount("make-vector", size, "valid-vector-length?"));
  std::ranges::fill(getSlots(vector), fill);
  return vector;
}

Value segno_vector_length(Value vector) {
  return makeCount(requireVector("vector-length", vector).size());
}

Value segno_vector_ref(Value vector, Value index) {
  requireVector("vector-ref", vector);
  return slot(vector, requireIndex("vector-ref", vector, index));
}

Value segno_vector_set(Value vector, Value index, Value value) {
  requireMutableVector("vector-set!", vector);
  store(slot(vector, requireIndex("vector-set!", vector, index)), value);
  return voidValue;
}

Value segno_list_to_vector(Value list) {
  return listToObject("list->vector", vectorKind, list);
}

Value segno_vector_to_list(Value vector) {
  return makeList(requireVector("vector->list", vector));
}

static std::span<Value> requireSlice(const char *who, Value vector, Value start,
                                     Value end) {
  std::span<Value> elements = requireVector(who, vector);
  Range range = requireRange(who, vector, start, end);
  return elements.subspan(range.start, range.size);
}

Value segno_subvector(Value who, Value vector, Value start, Value end) {
  return copyToObject(vectorKind,
                      requireSlice(getName(who), vector, start, end));
}

Value segno_vector_fill(Value vector, Value value) {
  for (Value &place : requireMutableVector("vector-fill!", vector))
    store(place, value);
  return voidValue;
}

Value segno_vector_copy(Value target, Value at, Value source, Value start,
                        Value end) {
  const char *who = "vector-copy!";
  std::span<Value> to = requireMutableVector(who, target);
  std::span<Value> from = requireSlice(who, source, start, end);
  to = to.subspan(requireRoom(who, target, at, from.size()), from.size());
  memmove(to.data(), from.data(), from.size_bytes());
  if (!isYoung(target))
    for (Value &place : to)
      store(place, place);
  return voidValue;
}

Value segno_unbox(Value box) {
  require(hasKind(box, boxKind), "unbox", "box?", box);
  return slot(box, 0);
}

Value segno_set_box(Value box, Value value) {
  require(hasKind(box, boxKind) && !isImmutable(box), "set-box!",
          "(and/c box? (not/c immutable?))", box);
  store(slot(box, 0), value);
  return voidValue;
}

Value segno_is_immutable(Value value) {
  return makeBoolean(isObject(value) &&
                     (isImmutable(value) || getKind(value) == hashTrieKind));
}

Value segno_freeze(Value object) { return freeze(object); }

} // namespace segno::runtime
