//===- Numbers.cpp - Number literals --------------------------------------===//
//
// A token is first split into the parts of a real number, which decides whether
// it is a number at all, and then evaluated exactly or to the nearest double.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Numbers.h"

#include "Frontend/Scheme/Limits.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace llvm;

namespace segno::frontend {
namespace {

/// ±whole.fraction/denominator × radix^exponent, or an infinity or NaN.
struct Real {
  bool negative = false;
  bool looksInexact = false;
  StringRef whole, fraction, denominator;
  int64_t exponent = 0;
  std::optional<double> special;
};

StringRef takeDigits(StringRef &text, unsigned radix) {
  StringRef digits =
      text.take_while([&](char c) { return hexDigitValue(c) < radix; });
  text = text.drop_front(digits.size());
  return digits;
}

bool takeSign(StringRef &text, bool &negative) {
  negative = text.consume_front("-");
  return negative || text.consume_front("+");
}

void takeExponent(StringRef &text, unsigned radix, Real &real) {
  if (text.empty() || !StringRef("edfsl").contains(toLower(text.front())))
    return;
  StringRef rest = text.drop_front();
  bool negative = false;
  takeSign(rest, negative);
  StringRef digits = takeDigits(rest, radix);
  if (digits.empty())
    return;
  int32_t magnitude = 0;
  if (digits.getAsInteger(radix, magnitude))
    magnitude = INT32_MAX;
  real.exponent = negative ? -magnitude : magnitude;
  real.looksInexact = true;
  text = rest;
}

/// Takes the longest real number from the front of `text`.
std::optional<Real> takeReal(StringRef &text, unsigned radix) {
  Real real;
  if (takeSign(text, real.negative)) {
    if (text.consume_front_insensitive("inf.0"))
      real.special = real.negative ? -HUGE_VAL : HUGE_VAL;
    else if (text.consume_front_insensitive("nan.0"))
      real.special = std::nan("");
    if (real.special)
      return real;
  }
  real.whole = takeDigits(text, radix);
  if (text.consume_front(".")) {
    real.fraction = takeDigits(text, radix);
    real.looksInexact = true;
  } else if (text.consume_front("/")) {
    real.denominator = takeDigits(text, radix);
    if (real.denominator.empty())
      return std::nullopt;
  }
  if (real.whole.empty() && real.fraction.empty())
    return std::nullopt;
  takeExponent(text, radix, real);
  return real;
}

bool isImaginary(StringRef text, unsigned radix) {
  if (!text.consume_back("i") || text.find_first_of("+-") != 0)
    return false;
  return text.size() == 1 || (takeReal(text, radix) && text.empty());
}

bool isComplex(StringRef text, unsigned radix) {
  if (isImaginary(text, radix))
    return true;
  if (!takeReal(text, radix))
    return false;
  if (text.consume_front("@"))
    return takeReal(text, radix) && text.empty();
  return isImaginary(text, radix);
}

/// The magnitude of a real as a numerator and a denominator.
std::pair<APInt, APInt> toFraction(const Real &real, unsigned radix,
                                   unsigned digitCount) {
  unsigned width = 4 * digitCount + 64;
  APInt numerator(width, (real.whole + real.fraction).str(), radix);
  APInt denominator(width, real.denominator.empty() ? "1" : real.denominator,
                    radix);
  int64_t scale = real.exponent - static_cast<int64_t>(real.fraction.size());
  for (int64_t i = 0; i < std::abs(scale); ++i)
    (scale < 0 ? denominator : numerator) *= radix;
  return {numerator, denominator};
}

double divideToNearest(APInt numerator, APInt denominator) {
  // A quotient of over 64 bits with a sticky last bit rounds correctly.
  unsigned shift = denominator.getActiveBits() + 66;
  unsigned width = numerator.getBitWidth() + shift;
  APInt quotient, remainder;
  APInt::udivrem(numerator.zext(width) << shift, denominator.zext(width),
                 quotient, remainder);
  if (!remainder.isZero())
    quotient.setBit(0);
  unsigned excess = std::max(quotient.getActiveBits(), 64U) - 64;
  uint64_t leading = quotient.extractBitsAsZExtValue(64, excess) |
                     (quotient.countr_zero() < excess ? 1 : 0);
  return std::ldexp(static_cast<double>(leading),
                    static_cast<int>(excess) - static_cast<int>(shift));
}

class NumberReader {
public:
  NumberReader(StringRef token, Arena &arena, Sources &sources)
      : text(token), loc(SMLoc::getFromPointer(token.data())), arena(arena),
        sources(sources) {}

  const Syntax *read() {
    if (!takePrefixes())
      return nullptr;
    if (isComplex(text, radix))
      return refuse("complex numbers are not supported");
    std::optional<Real> real = takeReal(text, radix);
    return real && text.empty() ? evaluate(*real) : nullptr;
  }

private:
  bool takePrefixes() {
    bool hasRadix = false;
    for (; text.size() > 2 && text[0] == '#'; text = text.drop_front(2)) {
      char letter = toLower(text[1]);
      size_t base = StringRef("..b.....o.d.....x").find(letter);
      if ((letter == 'e' || letter == 'i') && !exact)
        exact = letter == 'e';
      else if (isAlpha(letter) && base != StringRef::npos &&
               !std::exchange(hasRadix, true))
        radix = base;
      else
        return false;
    }
    return true;
  }

  const Syntax *evaluate(const Real &real) {
    if (real.special)
      return exact == true ? refuse("this number has no exact form")
                           : flonum(*real.special);
    bool isExact = exact.value_or(!real.looksInexact);
    double sign = real.negative ? -1 : 1;
    if (!isExact && radix == 10 && real.denominator.empty()) {
      std::string decimal =
          (real.whole + "." + real.fraction + "e" + Twine(real.exponent)).str();
      return flonum(sign * std::strtod(decimal.c_str(), nullptr));
    }

    size_t digitCount = real.whole.size() + real.fraction.size() +
                        real.denominator.size() + std::abs(real.exponent);
    if (digitCount > limits::numberDigits)
      return refuse("this number has more than " + Twine(limits::numberDigits) +
                    " digits, which is the limit");
    auto [numerator, denominator] = toFraction(real, radix, digitCount);
    if (denominator.isZero())
      return refuse("division by zero in a number");
    if (!isExact)
      return flonum(sign * divideToNearest(numerator, denominator));
    return fraction(real.negative, numerator, denominator);
  }

  const Syntax *fraction(bool negative, APInt numerator, APInt denominator) {
    if (!denominator.isOne()) {
      APInt divisor = APIntOps::GreatestCommonDivisor(numerator, denominator);
      numerator = numerator.udiv(divisor);
      denominator = denominator.udiv(divisor);
    }
    if (negative)
      numerator.negate();
    if (denominator.isOne() && numerator.isSignedIntN(64))
      return arena.atom(Syntax::Integer, loc, numerator.getSExtValue());
    std::string spelling = toString(numerator, 10, /*Signed=*/true);
    if (!denominator.isOne())
      spelling += "/" + toString(denominator, 10, /*Signed=*/false);
    return arena.text(Syntax::Exact, loc, spelling);
  }

  const Syntax *flonum(double value) {
    Syntax *syntax = arena.atom(Syntax::Flonum, loc);
    syntax->flonum = value;
    return syntax;
  }

  const Syntax *refuse(const Twine &message) {
    sources.error(loc, message);
    return arena.atom(Syntax::Integer, loc);
  }

  StringRef text;
  SMLoc loc;
  Arena &arena;
  Sources &sources;
  unsigned radix = 10;
  std::optional<bool> exact;
};

} // namespace

const Syntax *readNumber(StringRef token, Arena &arena, Sources &sources) {
  if (token.empty() ||
      !(isDigit(token[0]) || StringRef("#+-.").contains(token[0])))
    return nullptr;
  return NumberReader(token, arena, sources).read();
}

} // namespace segno::frontend
