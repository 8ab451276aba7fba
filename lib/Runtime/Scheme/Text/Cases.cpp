//===- Cases.cpp - Changing the case of strings ---------------------------===//
//
// Unicode's full mappings, in which a character may become several, and a
// capital sigma depends on its neighbours.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Text/Text.h"
#include "Runtime/Scheme/Text/Unicode.h"

namespace segno::runtime {

using Chars = std::span<const char32_t>;

/// Adds what `specials` makes of `c`, if it is there.
static bool addSpecial(Buffer<char32_t> &result,
                       std::span<const unicode::CaseMapping> specials,
                       char32_t c) {
  Chars mapped = unicode::findMapping(specials, c);
  result.append(mapped.data(), mapped.size());
  return !mapped.empty();
}

static void addUpperCase(Buffer<char32_t> &result, char32_t c) {
  if (!addSpecial(result, unicode::specialUpperCases, c))
    result.push(toUpperCase(c));
}

/// Whether the nearest character in this direction that counts has a case.
static bool hasCasedNeighbour(Chars chars, size_t index, int direction) {
  do
    index += direction;
  while (index < chars.size() && isCaseIgnorable(chars[index]));
  // Racket does not count a letter that has only one case, such as ß.
  return index < chars.size() &&
         toUpperCase(chars[index]) != toLowerCase(chars[index]);
}

static void addLowerCase(Buffer<char32_t> &result, Chars chars, size_t index) {
  char32_t c = chars[index];
  if (c == U'İ')
    return result.append(U"i\u0307", 2);
  bool isFinalSigma = c == U'Σ' && hasCasedNeighbour(chars, index, -1) &&
                      !hasCasedNeighbour(chars, index, 1);
  result.push(isFinalSigma ? U'ς' : toLowerCase(c));
}

Value segno_string_upcase(Value string) {
  Chars chars = requireString("string-upcase", string);
  Buffer<char32_t> result;
  for (char32_t c : chars)
    addUpperCase(result, c);
  return copyToString(result);
}

Value segno_string_downcase(Value string) {
  Chars chars = requireString("string-downcase", string);
  Buffer<char32_t> result;
  result.reserve(chars.size());
  for (size_t index = 0; index < chars.size(); ++index)
    addLowerCase(result, chars, index);
  return copyToString(result);
}

Value segno_string_foldcase(Value string) {
  Chars chars = requireString("string-foldcase", string);
  Buffer<char32_t> result;
  for (char32_t c : chars)
    if (!addSpecial(result, unicode::specialFoldings, c))
      result.push(toLowerCase(c));
  return copyToString(result);
}

/// A character whose folding is several stays as it is.
Value segno_char_foldcase(Value value) {
  char32_t c = requireChar("char-foldcase", value);
  Chars folded = unicode::findMapping(unicode::specialFoldings, c);
  return makeChar(folded.empty()       ? toLowerCase(c)
                  : folded.size() == 1 ? folded[0]
                                       : c);
}

/// Each character of Chinese and Japanese is a word of its own.
static bool isLetterOfWord(char32_t c) {
  return isAlphabetic(c) && !(c >= 0x3005 && c <= 0x9FFF) && c < 0x20000;
}

/// The rules of Unicode's annex 29 for letters, digits and what may join them.
static bool isInWord(Chars chars, size_t index) {
  char32_t c = chars[index];
  if (isLetterOfWord(c) || isDecimalDigit(c) || c == '_')
    return true;
  auto isAmong = [&](std::u32string_view set) {
    return set.find(c) != set.npos;
  };
  auto isBetween = [&](bool (*holds)(char32_t)) {
    return index != 0 && index + 1 != chars.size() && holds(chars[index - 1]) &&
           holds(chars[index + 1]);
  };
  bool joinsLetters = isAmong(U"'.‘’:·"), joinsDigits = isAmong(U"'.‘’,;");
  if (joinsLetters || joinsDigits)
    return (joinsLetters && isBetween(isLetterOfWord)) ||
           (joinsDigits && isBetween(isDecimalDigit));
  // Combining marks and formatting belong to the character before them.
  return isCaseIgnorable(c) && !isAmong(U"^`¨¯´¸");
}

Value segno_string_titlecase(Value string) {
  Chars chars = requireString("string-titlecase", string);
  Buffer<char32_t> result;
  bool hasCapital = false;
  for (size_t index = 0; index < chars.size(); ++index) {
    char32_t c = chars[index];
    if (hasCapital)
      addLowerCase(result, chars, index);
    else if (!addSpecial(result, unicode::specialTitleCases, c))
      addUpperCase(result, c);
    hasCapital = isCased(c) || (hasCapital && isInWord(chars, index));
  }
  return copyToString(result);
}

} // namespace segno::runtime
