//===- Text.h - UTF-8 text outside the heap -------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_TEXT_TEXT_H
#define SEGNO_LIB_RUNTIME_SCHEME_TEXT_TEXT_H

#include "Runtime/Core/Buffer.h"
#include "Runtime/Scheme/Notation/Notation.h"
#include "Runtime/Scheme/Values.h"

#include <string_view>

namespace segno::runtime {

class Text : public Buffer<char> {
public:
  Text() = default;
  explicit Text(std::span<const char32_t> chars) { addChars(chars); }

  Text &add(std::string_view text);
  Text &addChar(char32_t c);
  Text &addChars(std::span<const char32_t> chars);
  Text &addInteger(int64_t n, unsigned radix = 10);

  std::string_view view() const { return {begin(), size()}; }
  /// Lasts until the text changes.
  const char *terminate();
};

constexpr char32_t replacementChar = 0xFFFD;

using notation::isScalarValue;
using notation::isWhitespace;

/// The length of the encoding that starts with this byte.
size_t getEncodedLength(unsigned char first);
/// Removes the first character. A byte that starts none is `replacementChar`.
char32_t takeChar(std::string_view &text);
/// Odd, so that it can be a key of an `AddressMap`.
uint64_t hashText(std::string_view text);
Value makeString(std::string_view text);
Value copyToString(std::span<const char32_t> chars);

bool isGraphic(char32_t c);
bool isAlphabetic(char32_t c);
/// Of Unicode's category Nd.
bool isDecimalDigit(char32_t c);
/// In upper, lower or title case.
bool isCased(char32_t c);
/// Whether a word goes on across `c`, as far as case is concerned.
bool isCaseIgnorable(char32_t c);
char32_t toUpperCase(char32_t c);
char32_t toLowerCase(char32_t c);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_TEXT_TEXT_H
