//===- Arithmetic.cpp - The operations that compiled code starts in line --===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Numbers/Numbers.h"

#include <cfloat>
#include <functional>

namespace segno::runtime {

using exact::Operation;
static constexpr Value zero = makeFixnum(0), one = makeFixnum(1);

Value makeInteger(int64_t n) {
  if (n >= minFixnum && n <= maxFixnum)
    return makeFixnum(n);
  return n < 0 ? makeObject(negativeBignumKind, {-uint64_t(n)})
               : makeObject(positiveBignumKind, {uint64_t(n)});
}

double toDouble(Value number) {
  return isFixnum(number)   ? double(getFixnum(number))
         : isFlonum(number) ? getFlonum(number)
                            : exact::toDouble(number);
}

bool isBeyondDoubles(Value number) {
  if (isFixnum(number) || isFlonum(number))
    return false;
  int64_t bits = exact::countBits(getNumerator(number));
  if (isRatio(number))
    bits -= exact::countBits(getDenominator(number));
  return std::abs(bits) >= DBL_MAX_EXP;
}

Value toExact(Value number) {
  if (!isFlonum(number))
    return number;
  double x = getFlonum(number);
  if (std::abs(x) < 0x1p62 && x == double(int64_t(x)))
    return makeFixnum(int64_t(x));
  int exponent;
  Value digits = makeFixnum(int64_t(std::frexp(x, &exponent) * 0x1p53));
  exponent -= 53;
  return exponent >= 0 ? exact::shift(digits, exponent)
                       : segno_divide(digits, exact::shift(one, -exponent));
}

static void requireBoth(bool (*holds)(Value), const char *who,
                        const char *expected, Value a, Value b) {
  require(holds(a), who, expected, a);
  require(holds(b), who, expected, b);
}

//===----------------------------------------------------------------------===//
// The four operations
//===----------------------------------------------------------------------===//

static Value negate(Value number) {
  return isFlonum(number) ? makeFlonum(-getFlonum(number))
                          : segno_subtract(zero, number);
}

/// Combines a flonum with an exact number that no double can stand for. The
/// result may still be in range, so it is found exactly and then rounded.
[[gnu::cold]] static Value combineBeyondDoubles(Operation operation, Value a,
                                                Value b) {
  double x = getFlonum(isFlonum(a) ? a : b);
  if (std::isfinite(x) && x != 0)
    return makeFlonum(
        toDouble(exact::apply(operation, toExact(a), toExact(b))));
  Value other = isFlonum(a) ? b : a;
  bool isSum = operation == Operation::Add || operation == Operation::Subtract;
  // Beside an infinity, or as a factor of zero, only its sign matters.
  double y = isSum && x == 0                   ? toDouble(other)
             : compareNumbers(other, zero) < 0 ? -1
                                               : 1;
  if (!isFlonum(a))
    std::swap(x, y);
  return makeFlonum(operation == Operation::Add        ? x + y
                    : operation == Operation::Subtract ? x - y
                    : operation == Operation::Multiply ? x * y
                                                       : x / y);
}

/// One division brings a long number down to the size of a short one, and
/// Stein's method does the rest without a branch to mispredict.
static int64_t findCommonDivisor(int64_t first, int64_t second) {
  int64_t a = std::max(std::abs(first), std::abs(second));
  int64_t b = std::min(std::abs(first), std::abs(second));
  if (b == 0)
    return a;
  if ((a %= b) == 0)
    return b;
  int twos = std::countr_zero(uint64_t(a | b));
  a >>= std::countr_zero(uint64_t(a));
  b >>= std::countr_zero(uint64_t(b));
  while (int64_t difference = a - b) {
    b = std::min(a, b);
    a = std::abs(difference) >> std::countr_zero(uint64_t(difference));
  }
  return b << twos;
}

/// `common` is the greatest divisor of both.
static Value makeFraction(int64_t top, int64_t bottom, int64_t common) {
  if (common != 1) {
    top /= common;
    bottom /= common;
  }
  if (bottom < 0) {
    top = -top;
    bottom = -bottom;
  }
  return bottom == 1
             ? makeInteger(top)
             : makeObject(ratioKind, {makeInteger(top), makeInteger(bottom)});
}

/// Fractions of small numbers need no GMP.
static Value combineExactly(Operation operation, Value a, Value b) {
  Value parts[] = {getNumerator(a), getDenominator(a), getNumerator(b),
                   getDenominator(b)};
  for (Value part : parts)
    if (!isFixnum(part) || std::abs(getFixnum(part)) >= 1 << 30)
      return exact::apply(operation, a, b);
  if (operation == Operation::Divide)
    std::swap(parts[2], parts[3]);
  int64_t p = getFixnum(parts[0]), q = getFixnum(parts[1]);
  int64_t r = getFixnum(parts[2]), s = getFixnum(parts[3]);
  if (operation == Operation::Multiply || operation == Operation::Divide)
    return makeFraction(p * r, q * s, findCommonDivisor(p * r, q * s));
  // Only what the denominators share can cancel.
  int64_t top = operation == Operation::Add ? p * s + r * q : p * s - r * q;
  bool mayCancel = findCommonDivisor(q, s) != 1;
  return makeFraction(top, q * s,
                      mayCancel ? findCommonDivisor(top, q * s) : 1);
}

/// An exact 0 is exact even beside a flonum, so the callers deal with it first.
template <typename OnDoubles>
static Value combine(Operation operation, Value a, Value b) {
  if (!isFlonum(a) && !isFlonum(b))
    return combineExactly(operation, a, b);
  if (isBeyondDoubles(isFlonum(a) ? b : a))
    return combineBeyondDoubles(operation, a, b);
  return makeFlonum(OnDoubles()(toDouble(a), toDouble(b)));
}

static bool isFlonumOrPlainFixnum(Value number) {
  return isFixnum(number) ? number != zero : isFlonum(number);
}

static double toDoubleQuickly(Value number) {
  return isFixnum(number) ? double(getFixnum(number)) : getFlonum(number);
}

/// For operands that are not both fixnums. The usual case calls nothing, and so
/// saves no registers.
template <typename OnDoubles>
[[gnu::always_inline]] static inline Value
combineQuickly(Value a, Value b, Value (*otherwise)(Value, Value)) {
  if (isFlonumOrPlainFixnum(a) && isFlonumOrPlainFixnum(b))
    return makeFlonum(OnDoubles()(toDoubleQuickly(a), toDoubleQuickly(b)));
  return otherwise(a, b);
}

[[gnu::noinline]] static Value addAny(Value a, Value b) {
  requireBoth(isNumber, "+", "number?", a, b);
  if (a == zero || b == zero)
    return a == zero ? b : a;
  return combine<std::plus<>>(Operation::Add, a, b);
}

Value segno_add(Value a, Value b) {
  return isFixnum(a | b) ? makeInteger(getFixnum(a) + getFixnum(b))
                         : combineQuickly<std::plus<>>(a, b, addAny);
}

[[gnu::noinline]] static Value subtractAny(Value a, Value b) {
  requireBoth(isNumber, "-", "number?", a, b);
  if (b == zero)
    return a;
  if (a == zero && isFlonum(b))
    return negate(b);
  return combine<std::minus<>>(Operation::Subtract, a, b);
}

Value segno_subtract(Value a, Value b) {
  return isFixnum(a | b) ? makeInteger(getFixnum(a) - getFixnum(b))
                         : combineQuickly<std::minus<>>(a, b, subtractAny);
}

static Value multiplyWords(int64_t a, int64_t b) {
  __int128_t product = __int128_t(a) * b;
  if (product == int64_t(product))
    return makeInteger(int64_t(product));
  Kind kind = product < 0 ? negativeBignumKind : positiveBignumKind;
  __uint128_t magnitude = product < 0 ? -product : product;
  auto low = Value(magnitude), high = Value(magnitude >> 64);
  return high ? makeObject(kind, {low, high}) : makeObject(kind, {low});
}

[[gnu::noinline]] static Value multiplyAny(Value a, Value b) {
  requireBoth(isNumber, "*", "number?", a, b);
  if (a == zero || b == zero)
    return zero;
  return combine<std::multiplies<>>(Operation::Multiply, a, b);
}

Value segno_multiply(Value a, Value b) {
  return isFixnum(a | b) ? multiplyWords(getFixnum(a), getFixnum(b))
                         : combineQuickly<std::multiplies<>>(a, b, multiplyAny);
}

[[gnu::noinline]] static Value divideAny(Value a, Value b) {
  requireBoth(isNumber, "/", "number?", a, b);
  if (b == zero)
    fail(Fault::DivideByZero, "/: division by zero");
  if (a == zero)
    return zero;
  if (!isFixnum(a | b))
    return combine<std::divides<>>(Operation::Divide, a, b);
  int64_t top = getFixnum(a), bottom = getFixnum(b);
  return makeFraction(top, bottom, findCommonDivisor(top, bottom));
}

Value segno_divide(Value a, Value b) {
  return isFixnum(a | b) ? divideAny(a, b)
                         : combineQuickly<std::divides<>>(a, b, divideAny);
}

Value segno_add1(Value n) {
  require(isNumber(n), "add1", "number?", n);
  return segno_add(n, one);
}

Value segno_sub1(Value n) {
  require(isNumber(n), "sub1", "number?", n);
  return segno_subtract(n, one);
}

Value segno_negate(Value n) { return segno_subtract(zero, n); }

Value segno_abs(Value n) {
  require(isNumber(n), "abs", "real?", n);
  bool hasSign =
      isFlonum(n) ? std::signbit(getFlonum(n)) : compareNumbers(n, zero) < 0;
  return hasSign ? negate(n) : n;
}

//===----------------------------------------------------------------------===//
// Comparisons
//===----------------------------------------------------------------------===//

static bool isExactlyDouble(Value number) {
  return isFixnum(number) ? std::abs(getFixnum(number)) <= int64_t(1) << 53
                          : isFlonum(number);
}

std::partial_ordering compareNumbers(Value a, Value b) {
  if (isFixnum(a | b))
    return getFixnum(a) <=> getFixnum(b);
  if (isExactlyDouble(a) && isExactlyDouble(b))
    return toDouble(a) <=> toDouble(b);
  if (isFlonum(a) && !std::isfinite(getFlonum(a)))
    return getFlonum(a) <=> 0.0;
  if (isFlonum(b) && !std::isfinite(getFlonum(b)))
    return 0.0 <=> getFlonum(b);
  return exact::compare(toExact(a), toExact(b)) <=> 0;
}

[[gnu::noinline]] static std::partial_ordering
compareAny(const char *who, Value a, Value b, const char *expected) {
  requireBoth(isNumber, who, expected, a, b);
  return compareNumbers(a, b);
}

[[gnu::always_inline]] static inline std::partial_ordering
compare(const char *who, Value a, Value b, const char *expected = "real?") {
  if (isExactlyDouble(a) && isExactlyDouble(b))
    return toDoubleQuickly(a) <=> toDoubleQuickly(b);
  return compareAny(who, a, b, expected);
}

Value segno_number_equal(Value a, Value b) {
  return makeBoolean(compare("=", a, b, "number?") == 0);
}
Value segno_less(Value a, Value b) {
  return makeBoolean(compare("<", a, b) < 0);
}
Value segno_greater(Value a, Value b) {
  return makeBoolean(compare(">", a, b) > 0);
}
Value segno_less_or_equal(Value a, Value b) {
  return makeBoolean(compare("<=", a, b) <= 0);
}
Value segno_greater_or_equal(Value a, Value b) {
  return makeBoolean(compare(">=", a, b) >= 0);
}
Value segno_is_zero(Value n) {
  return makeBoolean(compare("zero?", n, zero, "number?") == 0);
}
Value segno_is_positive(Value n) {
  return makeBoolean(compare("positive?", n, zero) > 0);
}
Value segno_is_negative(Value n) {
  return makeBoolean(compare("negative?", n, zero) < 0);
}

/// Beside a flonum, an exact number is rounded before it is compared.
static Value choose(const char *who, std::partial_ordering firstWins, Value a,
                    Value b) {
  requireBoth(isNumber, who, "real?", a, b);
  if (!isFlonum(a) && !isFlonum(b))
    return compareNumbers(a, b) == firstWins ? a : b;
  double x = toDouble(a), y = toDouble(b);
  Value chosen = (x <=> y) == firstWins || std::isnan(x) ? a : b;
  return segno_exact_to_inexact(chosen);
}

Value segno_max(Value a, Value b) {
  return choose("max", std::partial_ordering::greater, a, b);
}
Value segno_min(Value a, Value b) {
  return choose("min", std::partial_ordering::less, a, b);
}

//===----------------------------------------------------------------------===//
// Integers
//===----------------------------------------------------------------------===//

static double divideInexactly(Operation operation, Value a, Value b) {
  double x = toDouble(a), y = toDouble(b);
  if (operation == Operation::Quotient)
    return std::trunc(isBeyondDoubles(a) || isBeyondDoubles(b)
                          ? getFlonum(segno_divide(a, b))
                          : x / y);
  double rest = std::fmod(x, y);
  if (rest == 0)
    return 0;
  return operation == Operation::Modulo && (rest < 0) != (y < 0) ? rest + y
                                                                 : rest;
}

static Value divideIntegers(const char *who, Operation operation, Value a,
                            Value b) {
  requireBoth(isInteger, who, "integer?", a, b);
  if (b == zero)
    fail(Fault::DivideByZero, "%s: division by zero", who);
  if (isFlonum(b) && getFlonum(b) == 0)
    fail(Fault::DivideByZero, "%s: undefined for %v", who, b);
  bool isUnit = b == one || b == makeFixnum(-1);
  if (a == zero || (isUnit && operation != Operation::Quotient))
    return zero;
  if (isFlonum(a) || isFlonum(b))
    return makeFlonum(divideInexactly(operation, a, b));
  if (!isFixnum(a | b))
    return exact::apply(operation, a, b);
  int64_t x = getFixnum(a), y = getFixnum(b), rest = x % y;
  if (operation == Operation::Quotient)
    return makeInteger(x / y);
  bool wraps = operation == Operation::Modulo && rest != 0 && (rest ^ y) < 0;
  return makeFixnum(wraps ? rest + y : rest);
}

Value segno_quotient(Value a, Value b) {
  return divideIntegers("quotient", Operation::Quotient, a, b);
}
Value segno_remainder(Value a, Value b) {
  return divideIntegers("remainder", Operation::Remainder, a, b);
}
Value segno_modulo(Value a, Value b) {
  return divideIntegers("modulo", Operation::Modulo, a, b);
}

static bool isOdd(const char *who, Value n) {
  require(isInteger(n), who, "integer?", n);
  n = toExact(n);
  return (isFixnum(n) ? getFixnum(n) : slot(n, 0)) & 1;
}

Value segno_is_odd(Value n) { return makeBoolean(isOdd("odd?", n)); }
Value segno_is_even(Value n) { return makeBoolean(!isOdd("even?", n)); }

template <typename OnWords>
static Value combineBits(const char *who, Operation operation, Value a,
                         Value b) {
  if (isFixnum(a | b))
    return OnWords()(a, b);
  requireBoth(isExactInteger, who, "exact-integer?", a, b);
  return exact::apply(operation, a, b);
}

Value segno_bitwise_and(Value a, Value b) {
  return combineBits<std::bit_and<>>("bitwise-and", Operation::And, a, b);
}
Value segno_bitwise_ior(Value a, Value b) {
  return combineBits<std::bit_or<>>("bitwise-ior", Operation::Or, a, b);
}
Value segno_bitwise_xor(Value a, Value b) {
  return combineBits<std::bit_xor<>>("bitwise-xor", Operation::Xor, a, b);
}

Value segno_arithmetic_shift(Value n, Value count) {
  requireBoth(isExactInteger, "arithmetic-shift", "exact-integer?", n, count);
  int64_t bits = isFixnum(count)                      ? getFixnum(count)
                 : hasKind(count, positiveBignumKind) ? maxFixnum
                                                      : minFixnum;
  if (isFixnum(n) && (bits <= 0 || n == zero))
    return makeFixnum(getFixnum(n) >> std::min<int64_t>(std::abs(bits), 63));
  if (isFixnum(n) && bits < 62 && int64_t(n << bits) >> bits == int64_t(n))
    return n << bits;
  return exact::shift(n, bits);
}

Value segno_integer_length(Value n) {
  require(isExactInteger(n), "integer-length", "exact-integer?", n);
  return makeFixnum(exact::countBits(
      compareNumbers(n, zero) < 0 ? segno_subtract(makeFixnum(-1), n) : n));
}

Value segno_gcd(Value a, Value b) {
  if (isFixnum(a | b))
    return makeInteger(findCommonDivisor(getFixnum(a), getFixnum(b)));
  requireBoth([](Value n) { return segno_is_rational(n) != falseValue; }, "gcd",
              "rational?", a, b);
  if (isFlonum(a) || isFlonum(b))
    return segno_exact_to_inexact(segno_gcd(toExact(a), toExact(b)));
  if (!isRatio(a) && !isRatio(b))
    return exact::apply(Operation::Gcd, a, b);
  Value scale = segno_multiply(getDenominator(a), getDenominator(b));
  return segno_divide(
      segno_gcd(segno_multiply(a, scale), segno_multiply(b, scale)), scale);
}

} // namespace segno::runtime
