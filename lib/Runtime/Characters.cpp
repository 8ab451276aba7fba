//===- Characters.cpp - Classes and cases of characters -------------------===//
//
// Beyond ASCII the answers come from the C library's C.UTF-8 locale, which
// keeps Unicode's tables out of every executable.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Faults.h"
#include "Runtime/Text.h"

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

static bool isInAny(char32_t c, std::u32string_view ranges) {
  for (size_t index = 0; index < ranges.size(); index += 2)
    if (isIn(c, ranges[index], ranges[index + 1]))
      return true;
  return false;
}

bool isWhitespace(char32_t c) {
  if (c < 0x80)
    return c == ' ' || isIn(c, '\t', '\r');
  return isInAny(c, U"\x85\x85\xA0\xA0\x1680\x1680\x2000\x200A\x2028\x2029"
                    U"\x202F\x202F\x205F\x205F\x3000\x3000");
}

bool isGraphic(char32_t c) {
  if (c < 0x80)
    return isIn(c, '!', '~');
  // The C library counts formatting and private characters too.
  return !isWhitespace(c) && iswgraph_l(c, getUnicode()) &&
         !isInAny(c, U"\xAD\xAD\x200B\x200F\x202A\x202E\x2060\x206F\xE000\xF8FF"
                     U"\xFEFF\xFEFF\xFFF9\xFFFB\xE0000\xE007F\xF0000\x10FFFF");
}

/// Superscripts, fractions, and the digits of the widely used scripts.
static bool isNumeric(char32_t c) {
  if (isIn(c, 0x966, 0xDEF))
    return isIn(c & 0x7F, 0x66, 0x6F);
  return isInAny(c, U"09\xB2\xB3\xB9\xB9\xBC\xBE\x660\x669\x6F0\x6F9\xE50\xE59"
                    U"\x2070\x2070\x2074\x2079\x2080\x2089\x2150\x2182"
                    U"\x2460\x249B\xFF10\xFF19");
}

static bool isPunctuation(char32_t c) {
  return isInAny(c, U"!#%*,/:;?@[]__{{}}\xA1\xA1\xA7\xA7\xAB\xAB\xB6\xB7"
                    U"\xBB\xBB\xBF\xBF\x2010\x2027\x2030\x2043\x27E6\x27EF"
                    U"\x3001\x3003\x3008\x3011");
}

bool isAlphabetic(char32_t c) {
  if (c < 0x80)
    return isIn(c | 0x20, 'a', 'z');
  return iswalpha_l(c, getUnicode()) &&
         (!isNumeric(c) || isIn(c, 0x2160, 0x2182));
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
  return makeBoolean(isPunctuation(requireChar("char-punctuation?", c)));
}

Value segno_is_char_graphic(Value c) {
  return makeBoolean(isGraphic(requireChar("char-graphic?", c)));
}

Value segno_is_char_upper_case(Value value) {
  char32_t c = requireChar("char-upper-case?", value);
  return makeBoolean(c < 0x80 ? isIn(c, 'A', 'Z')
                              : iswupper_l(c, getUnicode()) != 0);
}

Value segno_is_char_lower_case(Value value) {
  char32_t c = requireChar("char-lower-case?", value);
  return makeBoolean(c < 0x80 ? isIn(c, 'a', 'z')
                              : iswlower_l(c, getUnicode()) != 0);
}

} // namespace segno::runtime
