//===- NumberText.cpp - Numbers to and from text --------------------------===//

#include "Runtime/Faults.h"
#include "Runtime/Heap.h"
#include "Runtime/Numbers.h"

#include <algorithm>
#include <cfloat>
#include <cstdio>

namespace segno::runtime {

//===----------------------------------------------------------------------===//
// Printing
//===----------------------------------------------------------------------===//

namespace {
/// `digits` times ten to the `exponent`.
struct Decimal {
  int64_t digits;
  int exponent;

  double read() const {
    Text text;
    text.addInteger(digits).add("e").addInteger(exponent);
    return strtod(text.terminate(), nullptr);
  }
};
} // namespace

static Decimal roundToDigits(double x, int count) {
  char text[32];
  snprintf(text, sizeof(text), "%.*e", count - 1, x);
  Decimal decimal = {0, 1 - count};
  const char *next = text;
  for (; *next != 'e'; ++next)
    if (*next >= '0' && *next <= '9')
      decimal.digits = decimal.digits * 10 + (*next - '0');
  decimal.exponent += atoi(next + 1);
  return decimal;
}

/// The fewest digits that read back as `x`, perhaps followed by zeros.
static Decimal findShortest(double x) {
  // Any decimal of DBL_DIG digits survives a trip through a normal double.
  for (int count = std::isnormal(x) ? DBL_DIG : 1;; ++count) {
    Decimal nearest = roundToDigits(x, count);
    double back = count == DBL_DECIMAL_DIG ? x : nearest.read();
    if (back == x)
      return nearest;
    // A power of two has more room above it than below.
    Decimal above = {nearest.digits + 1, nearest.exponent};
    if (back < x && above.read() == x)
      return above;
  }
}

static void printFlonum(Text &text, double x) {
  if (!std::isfinite(x)) {
    text.add(std::isnan(x) ? "+nan.0" : x < 0 ? "-inf.0" : "+inf.0");
    return;
  }
  if (std::signbit(x))
    text.push('-');
  Decimal decimal = findShortest(std::abs(x));
  for (; decimal.digits != 0 && decimal.digits % 10 == 0; decimal.digits /= 10)
    ++decimal.exponent;
  Text digits;
  digits.addInteger(decimal.digits);
  int count = int(digits.size()), whole = count + decimal.exponent;
  auto addDigits = [&](int first, int end) {
    for (int index = first; index < end; ++index)
      text.push(index >= 0 && index < count ? digits[index] : '0');
  };

  if (whole >= -3 && (whole <= 14 || decimal.exponent <= 3)) {
    addDigits(std::min(0, whole - 1), whole);
    text.push('.');
    addDigits(whole, std::max(count, whole + 1));
    return;
  }
  addDigits(0, 1);
  text.add(count > 1 ? "." : "");
  addDigits(1, count);
  text.add(whole > 0 ? "e+" : "e").addInteger(whole - 1);
}

void printNumber(Text &text, Value number, unsigned radix) {
  if (isFixnum(number)) {
    text.addInteger(getFixnum(number), radix);
  } else if (isFlonum(number)) {
    printFlonum(text, getFlonum(number));
  } else if (isRatio(number)) {
    printNumber(text, getNumerator(number), radix);
    printNumber(text.add("/"), getDenominator(number), radix);
  } else {
    exact::print(text, number, radix);
  }
}

Value segno_number_to_string(Value number, Value radix) {
  require(isNumber(number), "number->string", "number?", number);
  int64_t base = isFixnum(radix) ? getFixnum(radix) : 0;
  require(base == 2 || base == 8 || base == 10 || base == 16, "number->string",
          "(or/c 2 8 10 16)", radix);
  if (isFlonum(number) && base != 10)
    fail(Fault::Contract,
         "number->string: inexact numbers can only be printed in base 10\n"
         "  number: %v\n  requested base: %v",
         number, radix);
  Text text;
  printNumber(text, number, base);
  return makeString(text.view());
}

//===----------------------------------------------------------------------===//
// Parsing
//===----------------------------------------------------------------------===//

namespace {
class NumberParser {
public:
  NumberParser(std::string_view text, unsigned radix)
      : rest(text), radix(radix) {}
  Value parse();

private:
  /// Takes the next character if, in lower case, it is one of these.
  char take(const char *choices);
  bool isWord(std::string_view word);
  /// Appends digits to `digits`, and returns how many.
  size_t takeDigits();
  Value takeInteger();
  bool parsePrefixes();
  Value parseMagnitude();

  std::string_view rest;
  unsigned radix;
  /// `e`, `i`, or 0 for as it is written.
  char exactness = 0;
  Text digits;
};
} // namespace

static char toLower(char c) { return c >= 'A' && c <= 'Z' ? char(c | 32) : c; }

static unsigned getDigit(char c) {
  c = toLower(c);
  return c >= '0' && c <= '9' ? c - '0' : c >= 'a' ? c - 'a' + 10 : ~0U;
}

char NumberParser::take(const char *choices) {
  char c = rest.empty() ? '\0' : toLower(rest[0]);
  if (!c || !strchr(choices, c))
    return 0;
  rest.remove_prefix(1);
  return c;
}

bool NumberParser::isWord(std::string_view word) {
  return std::ranges::equal(rest, word, {}, toLower);
}

size_t NumberParser::takeDigits() {
  size_t count = 0;
  while (count < rest.size() && getDigit(rest[count]) < radix)
    digits.push(rest[count++]);
  rest.remove_prefix(count);
  return count;
}

Value NumberParser::takeInteger() {
  Value n = 0;
  if (digits.size() > (radix <= 10 ? 18 : 15))
    n = exact::parse(digits.terminate(), radix);
  else
    for (char c : digits)
      n = n * radix + makeFixnum(getDigit(c));
  digits.truncate(0);
  return n;
}

bool NumberParser::parsePrefixes() {
  for (bool hasRadix = false; take("#");) {
    if (char c = exactness ? '\0' : take("ei")) {
      exactness = c;
    } else if (char c = hasRadix ? '\0' : take("bodx")) {
      radix = c == 'b' ? 2 : c == 'o' ? 8 : c == 'd' ? 10 : 16;
      hasRadix = true;
    } else {
      return false;
    }
  }
  return true;
}

Value NumberParser::parseMagnitude() {
  size_t wholeDigits = takeDigits();
  bool hasPoint = take(".");
  int64_t exponent = hasPoint ? -int64_t(takeDigits()) : 0;
  if (wholeDigits == 0 && exponent == 0)
    return falseValue;
  auto length = int64_t(digits.size());
  Value magnitude = takeInteger();
  if (!hasPoint && take("/")) {
    length += int64_t(takeDigits());
    Value denominator = takeInteger();
    if (denominator == makeFixnum(0))
      return falseValue;
    magnitude = segno_divide(magnitude, denominator);
  }
  bool hasExponent = take("edfsl");
  if (hasExponent) {
    int64_t sign = take("+-") == '-' ? -1 : 1;
    if (!takeDigits())
      return falseValue;
    Value written = takeInteger();
    exponent += sign * (isFixnum(written) ? getFixnum(written) : maxFixnum);
  }
  if (!rest.empty())
    return falseValue;

  bool isInexact = exactness ? exactness == 'i' : hasPoint || hasExponent;
  if (isInexact && radix == 10 && isFixnum(magnitude) &&
      std::abs(exponent) < 1000)
    return makeFlonum(Decimal{getFixnum(magnitude), int(exponent)}.read());
  // Further out, any flonum is zero or infinite.
  int64_t farthest = isInexact ? length + 1100 : maxFixnum;
  exponent = std::clamp(exponent, -farthest, farthest);
  magnitude = segno_multiply(
      magnitude, segno_expt(makeFixnum(radix), makeFixnum(exponent)));
  return isInexact ? segno_exact_to_inexact(magnitude) : magnitude;
}

Value NumberParser::parse() {
  if (!parsePrefixes())
    return falseValue;
  char sign = take("+-");
  Value magnitude;
  if (sign && exactness != 'e' && isWord("inf.0"))
    magnitude = makeFlonum(INFINITY);
  else if (sign && exactness != 'e' && isWord("nan.0"))
    magnitude = makeFlonum(NAN);
  else
    magnitude = parseMagnitude();
  return sign == '-' && magnitude != falseValue
             ? segno_subtract(makeFixnum(0), magnitude)
             : magnitude;
}

Value parseNumber(std::string_view text, unsigned radix) {
  return NumberParser(text, radix).parse();
}

Value segno_string_to_number(Value string, Value radix) {
  std::span<char32_t> chars = requireString("string->number", string);
  require(isFixnum(radix) && getFixnum(radix) >= 2 && getFixnum(radix) <= 16,
          "string->number", "(integer-in 2 16)", radix);
  return parseNumber(Text(chars).view(), getFixnum(radix));
}

} // namespace segno::runtime
