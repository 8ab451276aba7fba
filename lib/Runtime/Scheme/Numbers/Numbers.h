//===- Numbers.h - The numeric tower --------------------------------------===//
//
// Fixnums, bignums, ratios and flonums. An exact number has one form: a bignum
// does not fit a fixnum, and a ratio is in lowest terms and not an integer.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_NUMBERS_NUMBERS_H
#define SEGNO_LIB_RUNTIME_SCHEME_NUMBERS_NUMBERS_H

#include "Runtime/Scheme/Text/Text.h"

#include <cmath>
#include <compare>

namespace segno::notation {
struct NumberSyntax;
} // namespace segno::notation

namespace segno::runtime {

inline bool isBignum(Value value) {
  return hasKind(value, positiveBignumKind) ||
         hasKind(value, negativeBignumKind);
}
inline bool isRatio(Value value) { return hasKind(value, ratioKind); }
inline bool isExactInteger(Value value) {
  return isFixnum(value) || isBignum(value);
}
inline bool isNumber(Value value) {
  return isFlonum(value) || isExactInteger(value) || isRatio(value);
}
inline bool isInteger(Value value) {
  return isFlonum(value) ? std::isfinite(getFlonum(value)) &&
                               getFlonum(value) == std::floor(getFlonum(value))
                         : isExactInteger(value);
}
inline Value getNumerator(Value exact) {
  return isRatio(exact) ? slot(exact, 0) : exact;
}
inline Value getDenominator(Value exact) {
  return isRatio(exact) ? slot(exact, 1) : makeFixnum(1);
}

Value makeInteger(int64_t n);
/// Rounds to the nearest.
double toDouble(Value number);
/// Whether `toDouble` would overflow or underflow, or come within a bit of it.
bool isBeyondDoubles(Value number);
/// The flonum must be finite.
Value toExact(Value number);
std::partial_ordering compareNumbers(Value a, Value b);

/// The syntax must be valid.
Value evaluateNumber(const notation::NumberSyntax &number);
void printNumber(Text &text, Value number, unsigned radix = 10);

/// Exact arithmetic of any size, by GMP. The operands have been checked.
namespace exact {
enum class Operation : uint8_t {
  // On rationals.
  Add,
  Subtract,
  Multiply,
  Divide,
  // On integers.
  Quotient,
  Remainder,
  Modulo,
  FloorQuotient,
  Gcd,
  And,
  Or,
  Xor,
};
Value apply(Operation operation, Value a, Value b);
int compare(Value a, Value b);
/// Rounds down when shifting right.
Value shift(Value integer, int64_t bits);
Value power(Value integer, uint64_t exponent);
Value squareRoot(Value natural);
/// Of the magnitude.
int64_t countBits(Value integer);
double toDouble(Value rational);
Value parse(const char *digits, unsigned radix);
void print(Text &text, Value integer, unsigned radix);
} // namespace exact

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_NUMBERS_NUMBERS_H
