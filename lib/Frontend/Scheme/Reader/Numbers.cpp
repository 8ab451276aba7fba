//===- Numbers.cpp - Number literals --------------------------------------===//
//
// Evaluates the parts that Runtime/Scheme/Notation/NumberSyntax.h finds in a
// token, exactly or to the nearest double.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Reader/Numbers.h"

#include "Frontend/Scheme/Reader/Limits.h"
#include "Runtime/Scheme/Notation/NumberSyntax.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace llvm;

namespace segno::frontend {
namespace {

using notation::Real;

/// The magnitude of a real as a numerator and a denominator.
std::pair<APInt, APInt> toFraction(const Real &real, unsigned radix,
                                   unsigned digitCount) {
  unsigned width = 4 * digitCount + 64;
  APInt numerator(width, (Twine(real.whole) + real.fraction).str(), radix);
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
  NumberReader(SMLoc loc, Arena &arena, Sources &sources)
      : loc(loc), arena(arena), sources(sources) {}

  const Syntax *read(const notation::NumberSyntax &number) {
    if (const char *fault = number.getFault())
      return refuse(fault);
    return evaluate(number.real, number.radix);
  }

private:
  const Syntax *evaluate(const Real &real, unsigned radix) {
    if (real.special)
      return flonum(*real.special);
    double sign = real.isNegative ? -1 : 1;
    if (!real.isExact && radix == 10 && real.denominator.empty()) {
      std::string decimal =
          (Twine(real.whole) + "." + real.fraction + "e" + Twine(real.exponent))
              .str();
      return flonum(sign * std::strtod(decimal.c_str(), nullptr));
    }

    size_t digitCount = real.whole.size() + real.fraction.size() +
                        real.denominator.size() + std::abs(real.exponent);
    if (digitCount > limits::numberDigits)
      return refuse("this number has more than " + Twine(limits::numberDigits) +
                    " digits, which is the limit");
    auto [numerator, denominator] = toFraction(real, radix, digitCount);
    if (!real.isExact)
      return flonum(sign * divideToNearest(numerator, denominator));
    return fraction(real.isNegative, numerator, denominator);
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

  SMLoc loc;
  Arena &arena;
  Sources &sources;
};

} // namespace

const Syntax *readNumber(StringRef token, SMLoc loc, Arena &arena,
                         Sources &sources) {
  notation::NumberSyntax number = notation::scanNumber(token);
  if (number.kind == notation::NumberSyntax::NotNumber)
    return nullptr;
  return NumberReader(loc, arena, sources).read(number);
}

} // namespace segno::frontend
