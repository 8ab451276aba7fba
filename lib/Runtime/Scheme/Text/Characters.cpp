//===- Characters.cpp - Classes and cases of characters -------------------===//
//
// Beyond ASCII most answers come from the C library's C.UTF-8 locale, which
// keeps Unicode's largest tables out of every executable. Unicode.h has the
// rest.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Text/Text.h"
#include "Runtime/Scheme/Text/Unicode.h"

#include <clocale>
#include <cwctype>

namespace segno::runtime {

static locale_t getUnicode() {
  static locale_t locale;
  if (!locale && !(locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)))
    fail(Fault::Unsupported,
         "characters beyond ASCII need the system's C.UTF-8 locale");
  return locale;
}

static bool isIn(char32_t c, char32_t first, char32_t last) {
  return c >= first && c <= last;
}

using unicode::findRange;

bool isGraphic(char32_t c) {
  if (c < 0x80)
    return isIn(c, '!', '~');
  // The C library counts formatting and private characters too.
  return !isWhitespace(c) && iswgraph_l(c, getUnicode()) &&
         !findRange(unicode::formatCharacters, c) && !isIn(c, 0xE000, 0xF8FF) &&
         c < 0xF0000;
}

bool isDecimalDigit(char32_t c) {
  return c < 0x80 ? isIn(c, '0', '9')
                  : findRange(unicode::decimalDigits, c) != nullptr;
}

static bool isNumeric(char32_t c) {
  return c < 0x80 ? isIn(c, '0', '9')
                  : findRange(unicode::numerals, c) != nullptr;
}

bool isAlphabetic(char32_t c) {
  if (c < 0x80)
    return isIn(c | 0x20, 'a', 'z');
  // The C library counts the digits of other scripts too.
  return iswalpha_l(c, getUnicode()) && !isDecimalDigit(c);
}

bool isCased(char32_t c) {
  if (c < 0x80)
    return isAlphabetic(c);
  return iswupper_l(c, getUnicode()) || iswlower_l(c, getUnicode());
}

/// The C library gives a letter in title case one of the other cases, or both.
static bool isTitleCase(char32_t c) {
  return findRange(unicode::titleCaseLetters, c);
}

static bool isUpperCase(char32_t c) {
  return c < 0x80 ? isIn(c, 'A', 'Z')
                  : iswupper_l(c, getUnicode()) && !isTitleCase(c);
}

static bool isLowerCase(char32_t c) {
  return c < 0x80 ? isIn(c, 'a', 'z')
                  : iswlower_l(c, getUnicode()) && !isTitleCase(c);
}

bool isCaseIgnorable(char32_t c) {
  return findRange(unicode::caseIgnorables, c);
}

char32_t toUpperCase(char32_t c) {
  if (c < 0x80)
    return isIn(c, 'a', 'z') ? c ^ 0x20 : c;
  return towupper_l(c, getUnicode());
}

char32_t toLowerCase(char32_t c) {
  if (c < 0x80)
    return isIn(c, 'A', 'Z') ? c ^ 0x20 : c;
  return towlower_l(c, getUnicode());
}

Value segno_char_to_integer(Value c) {
  return makeFixnum(requireChar("char->integer", c));
}

Value segno_integer_to_char(Value code) {
  require(isFixnum(code) && isScalarValue(getFixnum(code)), "integer->char",
          "valid-unicode-scalar-value?", code);
  return makeChar(getFixnum(code));
}

Value segno_char_upcase(Value c) {
  return makeChar(toUpperCase(requireChar("char-upcase", c)));
}

Value segno_char_downcase(Value c) {
  return makeChar(toLowerCase(requireChar("char-downcase", c)));
}

Value segno_is_char_alphabetic(Value c) {
  return makeBoolean(isAlphabetic(requireChar("char-alphabetic?", c)));
}

Value segno_is_char_numeric(Value c) {
  return makeBoolean(isNumeric(requireChar("char-numeric?", c)));
}

Value segno_is_char_whitespace(Value c) {
  return makeBoolean(isWhitespace(requireChar("char-whitespace?", c)));
}

Value segno_is_char_punctuation(Value c) {
  return makeBoolean(
      findRange(unicode::punctuation, requireChar("char-punctuation?", c)));
}

Value segno_is_char_graphic(Value c) {
  return makeBoolean(isGraphic(requireChar("char-graphic?", c)));
}

Value segno_is_char_upper_case(Value c) {
  return makeBoolean(isUpperCase(requireChar("char-upper-case?", c)));
}

Value segno_is_char_lower_case(Value c) {
  return makeBoolean(isLowerCase(requireChar("char-lower-case?", c)));
}

/// Unicode keeps each script's digits together and in order.
Value segno_digit_value(Value value) {
  char32_t c = requireChar("digit-value", value);
  if (c < 0x80)
    return isIn(c, '0', '9') ? makeFixnum(c - '0') : falseValue;
  const unicode::CharRange *digits = findRange(unicode::decimalDigits, c);
  return digits ? makeFixnum((c - digits->first) % 10) : falseValue;
}

} // namespace segno::runtime
