//===- Text.cpp - UTF-8 text outside the heap -----------------------------===//

#include "Runtime/Scheme/Text/Text.h"
#include "Runtime/Core/AddressMap.h"
#include "Runtime/Core/Heap.h"

#include <algorithm>

namespace segno::runtime {

Text &Text::add(std::string_view text) {
  append(text.data(), text.size());
  return *this;
}

Text &Text::addChar(char32_t c) {
  if (c < 0x80) {
    push(char(c));
    return *this;
  }
  int more = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  push(char(0xFF80 >> more | c >> 6 * more));
  while (more--)
    push(char(0x80 | (c >> 6 * more & 0x3F)));
  return *this;
}

Text &Text::addChars(std::span<const char32_t> chars) {
  reserve(size() + chars.size());
  char *next = end();
  size_t plain = 0;
  for (; plain < chars.size() && chars[plain] < 0x80; ++plain)
    next[plain] = char(chars[plain]);
  truncate(size() + plain);
  for (char32_t c : chars.subspan(plain))
    addChar(c);
  return *this;
}

Text &Text::addInteger(int64_t n, unsigned radix) {
  char digits[65], *last = std::end(digits), *first = last;
  uint64_t rest = n < 0 ? -uint64_t(n) : n;
  auto addDigits = [&](unsigned base) {
    do
      *--first = "0123456789abcdef"[rest % base];
    while (rest /= base);
  };
  // Division by a constant is several times quicker.
  if (radix == 10)
    addDigits(10);
  else
    addDigits(radix);
  if (n < 0)
    *--first = '-';
  return add({first, last});
}

const char *Text::terminate() {
  push('\0');
  pop();
  return begin();
}

size_t getEncodedLength(unsigned char first) {
  return first >= 0xC2 && first <= 0xF4 ? std::countl_one(first) : 1;
}

char32_t takeChar(std::string_view &text) {
  auto first = static_cast<unsigned char>(text[0]);
  text.remove_prefix(1);
  if (first < 0x80)
    return first;
  size_t more = getEncodedLength(first) - 1;
  if (more == 0 || more > text.size())
    return replacementChar;
  char32_t c = first & 0x3F >> more;
  for (size_t index = 0; index < more; ++index) {
    if ((text[index] & 0xC0) != 0x80)
      return replacementChar;
    c = c << 6 | (text[index] & 0x3F);
  }
  constexpr char32_t least[] = {0, 0x80, 0x800, 0x10000};
  if (c < least[more] || !isScalarValue(c))
    return replacementChar;
  text.remove_prefix(more);
  return c;
}

uint64_t hashText(std::string_view text) {
  uint64_t hash = text.size(), word = 0;
  for (; text.size() >= sizeof(word); text.remove_prefix(sizeof(word))) {
    memcpy(&word, text.data(), sizeof(word));
    hash = mixBits(hash + word);
  }
  for (unsigned char c : text)
    word = word << 8 | c;
  return mixBits(hash + word) | 1;
}

/// Up to this length, a plain loop beats a call or a vectorised one.
static constexpr size_t shortLength = 8;

[[gnu::noinline]] static Value decodeString(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) {
    Value string = allocateObject(stringKind, text.size());
    std::ranges::copy(text, getChars(string).begin());
    return string;
  }
  size_t length = 0;
  for (std::string_view rest = text; !rest.empty(); takeChar(rest))
    ++length;
  Value string = allocateObject(stringKind, length);
  for (char32_t &c : getChars(string))
    c = takeChar(text);
  return string;
}

Value makeString(std::string_view text) {
  if (text.size() > shortLength)
    return decodeString(text);
  Value string = allocateObject(stringKind, text.size());
  char32_t *next = getChars(string).data();
  for (unsigned char c : text) {
    if (c >= 0x80)
      return decodeString(text);
    *next++ = c;
  }
  return string;
}

Value copyToString(std::span<const char32_t> chars) {
  Value string = allocateObject(stringKind, chars.size());
  std::ranges::copy(chars, getChars(string).begin());
  return string;
}

} // namespace segno::runtime
