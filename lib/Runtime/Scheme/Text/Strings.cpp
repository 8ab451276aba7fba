//===- Strings.cpp - Strings of code points -------------------------------===//

#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>

namespace segno::runtime {

using Chars = std::span<char32_t>;

static Chars requireMutableString(const char *who, const char *expected,
                                  Value value) {
  require(isString(value) && !isImmutable(value), who, expected, value);
  return getChars(value);
}

static Chars requireSlice(const char *who, Value string, Value start,
                          Value end) {
  Chars chars = requireString(who, string);
  if (isFixnum(start | end) && start <= end && end <= makeCount(chars.size()))
    return chars.subspan(getFixnum(start), getFixnum(end - start));
  Range range = requireRange(who, string, start, end);
  return chars.subspan(range.start, range.size);
}

static std::u32string_view view(Chars chars) {
  return {chars.data(), chars.size()};
}

Value segno_make_string(Value size, Value fill) {
  size_t length = requireCount("make-string", size, "valid-string-length?");
  char32_t c = requireChar("make-string", fill);
  Value string = allocateObject(stringKind, length);
  std::ranges::fill(getChars(string), c);
  return string;
}

Value segno_string_length(Value string) {
  return makeCount(requireString("string-length", string).size());
}

Value segno_string_ref(Value string, Value index) {
  Chars chars = requireString("string-ref", string);
  return makeChar(chars[requireIndex("string-ref", string, index)]);
}

Value segno_string_set(Value string, Value index, Value c) {
  const char *who = "string-set!";
  Chars chars = requireMutableString(who, "mutable-string?", string);
  chars[requireIndex(who, string, index)] = requireChar(who, c);
  return voidValue;
}

Value segno_substring(Value string, Value start, Value end) {
  return copyToString(requireSlice("substring", string, start, end));
}

Value segno_string_copy(Value target, Value at, Value source, Value start,
                        Value end) {
  const char *who = "string-copy!";
  Chars to =
      requireMutableString(who, "(and/c string? (not/c immutable?))", target);
  Chars from = requireSlice(who, source, start, end);
  memmove(to.data() + requireRoom(who, target, at, from.size()), from.data(),
          from.size_bytes());
  return voidValue;
}

template <typename Strings>
static Value join(const Strings &strings) {
  size_t length = 0;
  for (Value string : strings)
    length += requireString("string-append", string).size();
  Value result = allocateObject(stringKind, length);
  char32_t *next = getChars(result).data();
  for (Value string : strings)
    next = std::ranges::copy(getChars(string), next).out;
  return result;
}

Value segno_string_append(Value first, Value second) {
  return join(std::initializer_list<Value>{first, second});
}

Value segno_join_strings(Value list) { return join(elementsOf(list)); }

Value segno_string_to_list(Value string) {
  Chars chars = requireString("string->list", string);
  const char32_t *next = chars.data();
  return buildList(chars.size(), nullValue, [&] { return makeChar(*next++); });
}

Value segno_list_to_string(Value list) {
  const char *who = "list->string";
  Value string = allocateObject(stringKind, requireList(who, list));
  char32_t *next = getChars(string).data();
  for (Value c : elementsOf(list))
    *next++ = requireChar(who, c);
  return string;
}

Value segno_string_compare(Value who, Value a, Value b) {
  if (!isString(a) || !isString(b))
    failArgument(getName(who), "string?", isString(a) ? b : a);
  return makeFixnum(view(getChars(a)).compare(view(getChars(b))));
}

Value segno_string_search(Value text, Value part, Value start) {
  size_t index =
      view(getChars(text)).find(view(getChars(part)), getFixnum(start));
  return index == std::u32string_view::npos ? falseValue : makeCount(index);
}

} // namespace segno::runtime
