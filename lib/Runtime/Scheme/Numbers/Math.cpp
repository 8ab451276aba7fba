//===- Math.cpp - Conversions, rounding, powers and angles ----------------===//
//
// As in Racket, a function is exact where an exact operand has a plainly exact
// result. Where Racket's result would be complex, this one fails.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Numbers/Numbers.h"

#include <numbers>
#include <optional>

namespace segno::runtime {

static constexpr Value zero = makeFixnum(0), one = makeFixnum(1);

static double requireNumber(const char *who, Value value,
                            const char *expected = "number?") {
  require(isNumber(value), who, expected, value);
  return toDouble(value);
}

static bool isNegative(Value number) {
  return compareNumbers(number, zero) < 0;
}

[[noreturn]] static void failComplex(const char *who, Value given) {
  fail(Fault::Unsupported,
       "%s: the result is a complex number, which Segno does not support\n"
       "  given: %v",
       who, given);
}

//===----------------------------------------------------------------------===//
// Kinds of number
//===----------------------------------------------------------------------===//

Value segno_is_number(Value value) { return makeBoolean(isNumber(value)); }
Value segno_is_integer(Value value) { return makeBoolean(isInteger(value)); }
Value segno_is_exact_integer(Value value) {
  return makeBoolean(isExactInteger(value));
}
Value segno_is_rational(Value value) {
  return makeBoolean(isFlonum(value) ? std::isfinite(getFlonum(value))
                                     : isNumber(value));
}
Value segno_is_exact(Value n) {
  require(isNumber(n), "exact?", "number?", n);
  return makeBoolean(!isFlonum(n));
}

Value segno_exact_to_inexact(Value n) {
  return isFlonum(n) ? n : makeFlonum(requireNumber("exact->inexact", n));
}

Value segno_inexact_to_exact(Value n) {
  require(isNumber(n), "inexact->exact", "number?", n);
  if (segno_is_rational(n) == falseValue)
    fail(Fault::Contract, "exact: no exact representation for %v", n);
  return toExact(n);
}

static Value keepExactness(Value model, Value result) {
  if (isFlonum(model) && result == zero)
    return model;
  return isFlonum(model) ? segno_exact_to_inexact(result) : result;
}

Value segno_numerator(Value n) {
  require(segno_is_rational(n) != falseValue, "numerator", "rational?", n);
  return keepExactness(n, getNumerator(toExact(n)));
}

Value segno_denominator(Value n) {
  require(segno_is_rational(n) != falseValue, "denominator", "rational?", n);
  return keepExactness(n, getDenominator(toExact(n)));
}

//===----------------------------------------------------------------------===//
// Rounding
//===----------------------------------------------------------------------===//

/// `roundsUp` sees a ratio and its floor.
static Value roundWith(const char *who, Value n, double (*onDouble)(double),
                       bool (*roundsUp)(Value ratio, Value below)) {
  if (isFlonum(n))
    return makeFlonum(onDouble(getFlonum(n)));
  require(isNumber(n), who, "real?", n);
  if (!isRatio(n))
    return n;
  Value below = exact::apply(exact::Operation::FloorQuotient, getNumerator(n),
                             getDenominator(n));
  return roundsUp(n, below) ? segno_add(below, one) : below;
}

Value segno_floor(Value n) {
  return roundWith("floor", n, floor, [](Value, Value) { return false; });
}

Value segno_ceiling(Value n) {
  return roundWith("ceiling", n, ceil, [](Value, Value) { return true; });
}

Value segno_truncate(Value n) {
  return roundWith("truncate", n, trunc,
                   [](Value, Value below) { return isNegative(below); });
}

Value segno_round(Value n) {
  return roundWith("round", n, rint, [](Value ratio, Value below) {
    Value excess = segno_subtract(ratio, below);
    std::partial_ordering order =
        compareNumbers(segno_add(excess, excess), one);
    return order > 0 || (order == 0 && segno_is_odd(below) != falseValue);
  });
}

//===----------------------------------------------------------------------===//
// Roots, powers and logarithms
//===----------------------------------------------------------------------===//

static Value takeRoot(Value natural) {
  if (isFixnum(natural) && getFixnum(natural) < int64_t(1) << 52)
    return makeFixnum(int64_t(std::sqrt(double(getFixnum(natural)))));
  return exact::squareRoot(natural);
}

Value segno_integer_sqrt(Value n) {
  require(isInteger(n), "integer-sqrt", "integer?", n);
  if (isNegative(n))
    failComplex("integer-sqrt", n);
  return keepExactness(n, takeRoot(toExact(n)));
}

Value segno_sqrt(Value n) {
  if (isFlonum(n) && !(getFlonum(n) < 0))
    return makeFlonum(std::sqrt(getFlonum(n)));
  double x = requireNumber("sqrt", n);
  if (isNegative(n))
    failComplex("sqrt", n);
  Value root =
      segno_divide(takeRoot(getNumerator(n)), takeRoot(getDenominator(n)));
  Value square = segno_multiply(root, root);
  if (compareNumbers(square, n) == 0)
    return root;
  if (!isBeyondDoubles(n))
    return makeFlonum(std::sqrt(x));
  // What the rounded root leaves over is near 1, and so in range.
  double correction = std::sqrt(toDouble(segno_divide(n, square)));
  return segno_multiply(root, makeFlonum(correction));
}

/// Returns nothing if the power is longer than a word.
static std::optional<int64_t> raiseWord(int64_t base, uint64_t count) {
  for (int64_t power = 1;;) {
    if (count % 2 && __builtin_mul_overflow(power, base, &power))
      return std::nullopt;
    if ((count /= 2) == 0)
      return power;
    if (__builtin_mul_overflow(base, base, &base))
      return std::nullopt;
  }
}

static Value raiseExactly(Value base, Value exponent) {
  if (isNegative(exponent))
    return segno_divide(one, segno_expt(base, segno_abs(exponent)));
  // Beyond a fixnum only the parity can matter, or else memory runs out.
  uint64_t count = isFixnum(exponent) ? getFixnum(exponent)
                                      : maxFixnum - 1 + (slot(exponent, 0) & 1);
  Value top = exact::power(getNumerator(base), count);
  if (!isRatio(base))
    return top;
  return makeObject(ratioKind,
                    {top, exact::power(getDenominator(base), count)});
}

static double takeLogarithm(Value n) {
  if (!isBeyondDoubles(n))
    return std::log(toDouble(n));
  if (isRatio(n))
    return takeLogarithm(getNumerator(n)) - takeLogarithm(getDenominator(n));
  int64_t bits = exact::countBits(n);
  double whole = double(bits) * std::numbers::ln2;
  return whole + std::log(toDouble(segno_divide(n, exact::shift(one, bits))));
}

/// The power of a base that is not negative.
static double raiseInexactly(Value base, Value exponent) {
  if (!isBeyondDoubles(base) &&
      !(isRatio(exponent) && isBeyondDoubles(exponent)))
    return std::pow(toDouble(base), toDouble(exponent));
  return std::exp(
      toDouble(segno_multiply(exponent, makeFlonum(takeLogarithm(base)))));
}

[[gnu::noinline]] static Value raiseAny(Value base, Value exponent) {
  require(isNumber(base), "expt", "number?", base);
  require(isNumber(exponent), "expt", "number?", exponent);
  if (exponent == zero || base == one)
    return one;
  if (base == zero && isNegative(exponent))
    fail(Fault::DivideByZero, "expt: undefined for values 0 and %v", exponent);
  if (base == zero && compareNumbers(exponent, zero) > 0)
    return zero;
  if (!isFlonum(base) && isExactInteger(exponent))
    return raiseExactly(base, exponent);
  bool isWhole = isInteger(exponent);
  if (!isWhole && isNegative(base) && segno_is_rational(exponent) != falseValue)
    failComplex("expt", base);
  if (getNumerator(exponent) == one &&
      getDenominator(exponent) == makeFixnum(2))
    return segno_sqrt(base);
  // As a double, a long exponent would lose its parity.
  bool hasSign =
      isFlonum(base) ? std::signbit(getFlonum(base)) : isNegative(base);
  if (!hasSign)
    return makeFlonum(raiseInexactly(base, exponent));
  double magnitude = raiseInexactly(segno_abs(base), exponent);
  return makeFlonum(
      isWhole && segno_is_odd(exponent) != falseValue ? -magnitude : magnitude);
}

Value segno_expt(Value base, Value exponent) {
  if (isFixnum(base) && isCount(exponent))
    if (auto power = raiseWord(getFixnum(base), getFixnum(exponent)))
      return makeInteger(*power);
  return raiseAny(base, exponent);
}

Value segno_log(Value n) {
  require(isNumber(n), "log", "number?", n);
  if (n == zero)
    fail(Fault::DivideByZero, "log: division by zero");
  if (isNegative(n))
    failComplex("log", n);
  return n == one ? zero : makeFlonum(takeLogarithm(n));
}

//===----------------------------------------------------------------------===//
// Functions with one exact point
//===----------------------------------------------------------------------===//

static Value evaluate(const char *who, double (*function)(double), Value n,
                      Value exactOperand, Value exactResult) {
  if (n == exactOperand)
    return exactResult;
  return makeFlonum(function(requireNumber(who, n)));
}

static Value requireUnitRange(const char *who, Value n) {
  if (std::abs(requireNumber(who, n)) > 1)
    failComplex(who, n);
  return n;
}

Value segno_exp(Value n) { return evaluate("exp", exp, n, zero, one); }
Value segno_sin(Value n) { return evaluate("sin", sin, n, zero, zero); }
Value segno_cos(Value n) { return evaluate("cos", cos, n, zero, one); }
Value segno_tan(Value n) { return evaluate("tan", tan, n, zero, zero); }
Value segno_atan(Value n) { return evaluate("atan", atan, n, zero, zero); }
Value segno_asin(Value n) {
  return evaluate("asin", asin, requireUnitRange("asin", n), zero, zero);
}
Value segno_acos(Value n) {
  return evaluate("acos", acos, requireUnitRange("acos", n), one, zero);
}

/// A slope of at most 1 is in range even if its sides are not.
static double findExactAngle(Value rise, Value run) {
  double halfTurn = isNegative(rise) ? -std::numbers::pi : std::numbers::pi;
  if (compareNumbers(segno_abs(rise), segno_abs(run)) > 0)
    return halfTurn / 2 - std::atan(toDouble(segno_divide(run, rise)));
  double angle = std::atan(toDouble(segno_divide(rise, run)));
  return isNegative(run) ? angle + halfTurn : angle;
}

Value segno_atan2(Value rise, Value run) {
  double y = requireNumber("atan", rise, "real?");
  double x = requireNumber("atan", run, "real?");
  if (rise == zero && run == zero)
    fail(Fault::DivideByZero, "atan2: undefined for values 0 and 0");
  if (compareNumbers(run, zero) > 0 && rise == zero)
    return zero;
  if (!isFlonum(rise) && !isFlonum(run) && !isFixnum(rise | run))
    return makeFlonum(findExactAngle(rise, run));
  return makeFlonum(std::atan2(y, x));
}

} // namespace segno::runtime
