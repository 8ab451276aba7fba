//===- Calls.cpp - Arguments, results, and calls that go wrong ------------===//

#include "Runtime/Faults.h"
#include "Runtime/Heap.h"
#include "Runtime/Lists.h"
#include "Runtime/Numbers.h"
#include "Runtime/Printer.h"
#include "Runtime/Symbols.h"

#include <utility>

using namespace segno;
using namespace segno::runtime;

// A procedure's name may start with `#MASK#`, which is its arity, and then with
// `#:` if it takes keywords.
static constexpr std::string_view keywordMark = "#:";

/// Removes the arity from `name`. With none, any number of arguments will do.
static int64_t takeArityMask(const char *&name) {
  if (!name)
    name = "";
  if (*name != '#')
    return -1;
  char *end;
  int64_t mask = strtoll(name + 1, &end, 10);
  if (end == name + 1 || *end != '#')
    return -1;
  name = end + 1;
  return mask;
}

static std::string_view removeMark(const char *name) {
  takeArityMask(name);
  std::string_view text = name;
  if (text.starts_with(keywordMark))
    text.remove_prefix(keywordMark.size());
  return text;
}

static const char *getMarkedName(Value procedure) {
  return getDescriptor(*getAddress(procedure)).name;
}

std::string_view runtime::getProcedureName(Value procedure) {
  return removeMark(getMarkedName(procedure));
}

[[noreturn]] static void failArity(std::string_view name, size_t least,
                                   Value most, size_t given) {
  const char *who = name.empty() ? "#<procedure>" : name.data();
#define MISMATCH                                                               \
  "%s: arity mismatch;\n the expected number of arguments does not match the " \
  "given number\n"
  if (most != falseValue && most != makeCount(least))
    fail(Fault::Arity, MISMATCH "  given: %d", who, given);
  fail(Fault::Arity, MISMATCH "  expected: %s%d\n  given: %d", who,
       most == falseValue ? "at least " : "", least, given);
#undef MISMATCH
}

void abi::segno_fail_arity(const char *name, uint32_t required,
                           uint32_t hasRest, uint32_t given) {
  failArity(removeMark(name), required,
            hasRest ? falseValue : makeFixnum(required), given);
}

void abi::segno_fail_not_procedure(Value callee) {
  fail(Fault::Contract,
       "application: not a procedure;\n expected a procedure that can be "
       "applied to arguments\n  given: %v",
       callee);
}

uint64_t abi::segno_spread(Value list, uint64_t first) {
  requireList("apply", list);
  for (Value element : elementsOf(list))
    segno_arguments[first++] = element;
  return first;
}

static std::span<Value> getArguments(uint64_t first, uint64_t end) {
  return {segno_arguments + first, end > first ? end - first : 0};
}

Value abi::segno_gather_list(uint64_t first, uint64_t end) {
  return makeList(getArguments(first, end));
}

Value abi::segno_gather_values(uint64_t first, uint64_t end) {
  return copyToObject(Kind::Values, getArguments(first, end));
}

namespace segno::runtime {

Value segno_arity_error(Value name, Value arguments, Value least, Value most) {
  failArity(isSymbol(name) ? removeMark(getName(name)) : "", getFixnum(least),
            most, requireList("apply", arguments));
}

Value segno_is_keyword_procedure(Value value) {
  const char *name = isProcedure(value) ? getMarkedName(value) : nullptr;
  takeArityMask(name);
  return makeBoolean(std::string_view(name).starts_with(keywordMark));
}

Value segno_arity_mask(Value procedure) {
  const char *name = getMarkedName(procedure);
  return makeInteger(takeArityMask(name));
}

Value segno_object_name(Value value) {
  if (hasKind(value, Kind::Record))
    return slot(slot(value, 0), TypeName);
  if (!isProcedure(value))
    return falseValue;
  // Each `parameterize` asks, and gets the same answer.
  static const char *lastName;
  static Value lastAnswer = falseValue;
  if (static bool isRoot; !std::exchange(isRoot, true))
    addGlobals({&lastAnswer, 1});
  if (std::exchange(lastName, getMarkedName(value)) != getMarkedName(value)) {
    std::string_view name = getProcedureName(value);
    lastAnswer = name.empty() ? falseValue : internSymbol(name);
  }
  return lastAnswer;
}

Value segno_list_to_values(Value list) {
  if (requireList("values", list) == 1)
    return car(list);
  return listToObject("values", Kind::Values, list);
}

Value segno_values_to_list(Value values) { return makeList(getSlots(values)); }

Value segno_expect_values(Value results, Value count) {
  size_t received = hasKind(results, Kind::Values) ? getSize(results) : 1;
  if (makeCount(received) != count)
    fail(Fault::Arity,
         "result arity mismatch;\n expected number of values not received\n"
         "  expected: %v\n  received: %d",
         count, received);
  return results;
}

Value segno_single(Value results) {
  return segno_expect_values(results, makeFixnum(1));
}

Value segno_defined(Value value, Value name) {
  if (value == undefinedValue)
    fail(Fault::Variable, "%a: undefined;\n cannot use before initialization",
         name);
  return value;
}

} // namespace segno::runtime
