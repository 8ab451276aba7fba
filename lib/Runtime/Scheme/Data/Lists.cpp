//===- Lists.cpp - The list procedures that call nothing back -------------===//

#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Equality.h"
#include "Runtime/Scheme/Text/Symbols.h"

namespace segno::runtime {

/// A script can make a cycle, which Brent's method finds.
[[gnu::noinline]] static ListWalk walkLongList(Value list, int64_t steps) {
  Value mark = nullValue;
  for (int64_t nextMark = 2 * steps; isPair(list) && list != mark;
       list = cdr(list)) {
    if (++steps == nextMark) {
      mark = list;
      nextMark *= 2;
    }
  }
  return {steps, list};
}

ListWalk walkList(Value list) {
  int64_t steps = 0;
  for (; isPair(list); list = cdr(list))
    if (++steps == 4096) [[unlikely]]
      return walkLongList(cdr(list), steps);
  return {steps, list};
}

size_t requireList(const char *who, Value value) {
  ListWalk walk = walkList(value);
  require(walk.end == nullValue, who, "list?", value);
  return walk.steps;
}

Value makeList(std::span<const Value> elements, Value tail) {
  const Value *next = elements.data();
  return buildList(elements.size(), tail, [&] { return *next++; });
}

Value listToObject(const char *who, Kind kind, Value list) {
  Value object = allocateObject(kind, requireList(who, list));
  Value *next = &slot(object, 0);
  for (Value element : elementsOf(list))
    *next++ = element;
  return object;
}

//===----------------------------------------------------------------------===//
// Pairs
//===----------------------------------------------------------------------===//

static Value requirePair(const char *who, Value value) {
  require(isPair(value), who, "pair?", value);
  return value;
}

Value segno_car(Value pair) { return car(requirePair("car", pair)); }
Value segno_cdr(Value pair) { return cdr(requirePair("cdr", pair)); }

Value segno_set_car(Value pair, Value value) {
  store(car(requirePair("set-car!", pair)), value);
  return voidValue;
}

Value segno_set_cdr(Value pair, Value value) {
  store(cdr(requirePair("set-cdr!", pair)), value);
  segno_cdr_changed = trueValue;
  return voidValue;
}

/// Describes the pairs that the letters of a name such as `cadr` go through.
static void describePath(Text &text, const char *last) {
  if (last[-1] == 'c') {
    text.add("pair?");
    return;
  }
  text.add(*last == 'a' ? "(cons/c " : "(cons/c any/c ");
  describePath(text, last - 1);
  text.add(*last == 'a' ? " any/c)" : ")");
}

Value segno_path_error(Value who, Value given) {
  Value expected;
  {
    Text text;
    describePath(text, strchr(getName(who), 'r') - 1);
    expected = makeString(text.view());
  }
  return segno_argument_error(who, expected, given);
}

//===----------------------------------------------------------------------===//
// Whole lists
//===----------------------------------------------------------------------===//

// Code that release 0.1 compiled changes a cdr without saying so, and so calls
// these two, which remember nothing.
// NOLINTBEGIN(readability-identifier-naming,misc-use-internal-linkage)
extern "C" Value segno_is_list(Value value) {
  return makeBoolean(walkList(value).end == nullValue);
}

extern "C" Value segno_check_list(Value who, Value list) {
  return makeCount(requireList(getName(who), list));
}
// NOLINTEND(readability-identifier-naming,misc-use-internal-linkage)

Value segno_length(Value list) {
  return makeCount(requireList("length", list));
}

static Value copyPrefix(Value list, size_t count, Value tail) {
  return buildList(count, tail, [&] {
    Value element = car(list);
    list = cdr(list);
    return element;
  });
}

Value segno_append(Value front, Value back) {
  return copyPrefix(front, requireList("append", front), back);
}

Value segno_reverse(Value list) {
  size_t length = requireList("reverse", list);
  Value *pair = allocate(2 * length) + 2 * length, result = nullValue;
  for (Value element : elementsOf(list)) {
    pair -= 2;
    pair[0] = element;
    pair[1] = result;
    result = addTag(pair, PairTag);
  }
  return result;
}

[[noreturn]] static void failShortList(const char *who, Value list, Value index,
                                       Value end) {
  fail(Fault::Contract, "%s: index %s\n  index: %v\n  in: %v", who,
       end == nullValue ? "too large for list" : "reaches a non-pair", index,
       list);
}

static Value dropPairs(const char *who, Value list, Value index) {
  Value rest = list;
  if (!isCount(index) && !hasKind(index, positiveBignumKind))
    fail(Fault::Contract, "%s: index %v is not an exact nonnegative integer",
         who, index);
  for (size_t count = isCount(index) ? getFixnum(index) : maxFixnum; count;
       --count, rest = cdr(rest))
    if (!isPair(rest))
      failShortList(who, list, index, rest);
  return rest;
}

Value segno_list_tail(Value list, Value index) {
  return dropPairs("list-tail", list, index);
}

Value segno_list_ref(Value list, Value index) {
  Value rest = dropPairs("list-ref", list, index);
  if (!isPair(rest))
    failShortList("list-ref", list, index, rest);
  return car(rest);
}

Value segno_drop(Value who, Value list, Value count) {
  Value rest = list;
  for (size_t left = requireCount(getName(who), count); left;
       --left, rest = cdr(rest))
    if (!isPair(rest))
      fail(Fault::Contract,
           "%a: contract violation\n  expected: a %slist with at least %v %s\n"
           "  given: %v",
           who, rest == nullValue ? "" : "(possibly improper) ", count,
           rest == nullValue ? "elements" : "pairs", list);
  return rest;
}

Value segno_take(Value who, Value list, Value count) {
  segno_drop(who, list, count);
  return copyPrefix(list, getFixnum(count), nullValue);
}

//===----------------------------------------------------------------------===//
// Searches
//===----------------------------------------------------------------------===//

/// Returns the first pair whose car `matches`, or false.
template <typename Predicate>
static Value findPair(const char *who, Value list, Predicate matches) {
  Value rest = list;
  for (; isPair(rest); rest = cdr(rest))
    if (matches(car(rest)))
      return rest;
  if (rest != nullValue)
    fail(Fault::Contract, "%s: not a proper list\n  in: %v", who, list);
  return falseValue;
}

/// Most keys are only equivalent to themselves, and get a loop with no call.
template <typename GetKey>
static Value findKey(const char *who, Equivalence equivalence, Value key,
                     Value list, GetKey getKey) {
  if (equivalence == Equivalence::Eq || !isPointer(key))
    return findPair(who, list, [&](Value item) { return getKey(item) == key; });
  return findPair(who, list, [&](Value item) {
    return areEquivalent(equivalence, key, getKey(item));
  });
}

static Value findMember(const char *who, Equivalence equivalence, Value key,
                        Value list) {
  return findKey(who, equivalence, key, list, [](Value item) { return item; });
}

static Value findAssociation(const char *who, Equivalence equivalence,
                             Value key, Value list) {
  Value found = findKey(who, equivalence, key, list, [&](Value item) {
    if (!isPair(item))
      fail(Fault::Contract,
           "%s: non-pair found in list\n  non-pair: %v\n  list: %v", who, item,
           list);
    return car(item);
  });
  return isPair(found) ? car(found) : found;
}

Value segno_memq(Value key, Value list) {
  return findMember("memq", Equivalence::Eq, key, list);
}
Value segno_memv(Value key, Value list) {
  return findMember("memv", Equivalence::Eqv, key, list);
}
Value segno_member(Value key, Value list) {
  return findMember("member", Equivalence::Equal, key, list);
}
Value segno_assq(Value key, Value list) {
  return findAssociation("assq", Equivalence::Eq, key, list);
}
Value segno_assv(Value key, Value list) {
  return findAssociation("assv", Equivalence::Eqv, key, list);
}
Value segno_assoc(Value key, Value list) {
  return findAssociation("assoc", Equivalence::Equal, key, list);
}

} // namespace segno::runtime
