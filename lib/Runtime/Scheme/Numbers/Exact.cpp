//===- Exact.cpp - Exact arithmetic of any size ---------------------------===//
//
// The only file that knows GMP. A bignum's payload is its limbs, which GMP
// reads in place. It writes to scratch variables, which are copied to the heap.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Entry.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Scheme/Numbers/Numbers.h"

#include <algorithm>
#include <climits>
#include <gmp.h>

static_assert(sizeof(mp_limb_t) == sizeof(segno::abi::Value));

namespace segno::runtime {

namespace {
/// A number as GMP's operand.
class Operand {
public:
  explicit Operand(Value number) {
    view(mpq_numref(rational), limbs[0], getNumerator(number));
    view(mpq_denref(rational), limbs[1], getDenominator(number));
  }
  Operand(const Operand &) = delete;
  operator mpq_srcptr() const { return rational; }
  operator mpz_srcptr() const { return mpq_numref(rational); }
  mpz_srcptr denominator() const { return mpq_denref(rational); }

private:
  static void view(mpz_ptr to, mp_limb_t &limb, Value integer) {
    to->_mp_alloc = 0;
    if (isFixnum(integer)) {
      int64_t n = getFixnum(integer);
      limb = std::abs(n);
      to->_mp_d = &limb;
      to->_mp_size = (n > 0) - (n < 0);
      return;
    }
    int size = int(getSize(integer));
    to->_mp_d = reinterpret_cast<mp_limb_t *>(&slot(integer, 0));
    to->_mp_size = getKind(integer) == negativeBignumKind ? -size : size;
  }

  mpq_t rational;
  mp_limb_t limbs[2];
};
} // namespace

static mpq_ptr getRationalScratch() {
  static mpq_t scratch;
  static bool isReady;
  if (!isReady) {
    // These are the whole process's, so a C host keeps its own.
    if (!commandLine.empty())
      mp_set_memory_functions(allocateBlock, reallocate, deallocate);
    mpq_init(scratch);
    isReady = true;
  }
  return scratch;
}

static mpz_ptr getScratch() { return mpq_numref(getRationalScratch()); }

/// GMP aborts on a size that overflows, and needs several times a result's.
static void requireBits(double bits) {
  if (bits > INT_MAX || (bits > 0 && exceedsLimit(size_t(bits))))
    failOutOfMemory("a number is too large");
}

static Value takeInteger(mpz_srcptr n) {
  size_t size = mpz_size(n);
  if (size == 0)
    return makeFixnum(0);
  bool isNegative = mpz_sgn(n) < 0;
  if (size == 1 && n->_mp_d[0] <= uint64_t(maxFixnum) + isNegative)
    return makeFixnum(int64_t(n->_mp_d[0]) * (isNegative ? -1 : 1));
  requireBits(double(size) * GMP_LIMB_BITS);
  return copyToObject(isNegative ? negativeBignumKind : positiveBignumKind,
                      {reinterpret_cast<const Value *>(n->_mp_d), size});
}

Value exact::apply(Operation operation, Value a, Value b) {
  Operand x(a), y(b);
  if (operation == Operation::Divide || isRatio(a) || isRatio(b)) {
    static constexpr decltype(&mpq_add) functions[] = {mpq_add, mpq_sub,
                                                       mpq_mul, mpq_div};
    mpq_ptr result = getRationalScratch();
    functions[int(operation)](result, x, y);
    Value numerator = takeInteger(mpq_numref(result));
    Value denominator = takeInteger(mpq_denref(result));
    return denominator == makeFixnum(1)
               ? numerator
               : makeObject(ratioKind, {numerator, denominator});
  }
  static constexpr decltype(&mpz_add) functions[] = {
      mpz_add,    mpz_sub,    mpz_mul, nullptr, mpz_tdiv_q, mpz_tdiv_r,
      mpz_fdiv_r, mpz_fdiv_q, mpz_gcd, mpz_and, mpz_ior,    mpz_xor};
  functions[int(operation)](getScratch(), x, y);
  return takeInteger(getScratch());
}

int exact::compare(Value a, Value b) { return mpq_cmp(Operand(a), Operand(b)); }

int64_t exact::countBits(Value integer) {
  if (isFixnum(integer))
    return std::bit_width(uint64_t(std::abs(getFixnum(integer))));
  std::span<Value> limbs = getSlots(integer);
  return int64_t(limbs.size() * GMP_LIMB_BITS) - std::countl_zero(limbs.back());
}

Value exact::shift(Value integer, int64_t bits) {
  requireBits(double(bits));
  if (bits >= 0)
    mpz_mul_2exp(getScratch(), Operand(integer), bits);
  else
    mpz_fdiv_q_2exp(getScratch(), Operand(integer), -bits);
  return takeInteger(getScratch());
}

Value exact::power(Value integer, uint64_t exponent) {
  requireBits(double(countBits(integer) - 1) * double(exponent));
  mpz_pow_ui(getScratch(), Operand(integer), exponent);
  return takeInteger(getScratch());
}

Value exact::squareRoot(Value natural) {
  mpz_sqrt(getScratch(), Operand(natural));
  return takeInteger(getScratch());
}

/// GMP's own conversions truncate.
double exact::toDouble(Value rational) {
  constexpr int64_t precision = 53, leastExponent = -1074;
  Value top = segno_abs(getNumerator(rational));
  Value bottom = getDenominator(rational);
  double sign = top == getNumerator(rational) ? 1 : -1;
  // Scaled, the quotient has two or three bits more than a double holds.
  int64_t scale = precision + 2 - countBits(top) + countBits(bottom);
  (scale > 0 ? top : bottom) = shift(scale > 0 ? top : bottom, std::abs(scale));
  uint64_t bits = getFixnum(apply(Operation::Quotient, top, bottom));
  bits |= apply(Operation::Remainder, top, bottom) != makeFixnum(0);

  int64_t extra = std::max(int64_t(std::bit_width(bits)) - precision,
                           scale + leastExponent);
  if (extra > precision + 4)
    return sign * 0.0;
  uint64_t half = uint64_t(1) << (extra - 1);
  uint64_t rounded = (bits + half - 1 + (bits >> extra & 1)) >> extra;
  return sign * std::scalbln(double(rounded), extra - scale);
}

Value exact::parse(const char *digits, unsigned radix) {
  mpz_set_str(getScratch(), digits, int(radix));
  return takeInteger(getScratch());
}

void exact::print(Text &text, Value integer, unsigned radix) {
  Operand n(integer);
  text.reserve(text.size() + mpz_sizeinbase(n, int(radix)) + 2);
  text.truncate(text.size() + strlen(mpz_get_str(text.end(), int(radix), n)));
}

} // namespace segno::runtime
