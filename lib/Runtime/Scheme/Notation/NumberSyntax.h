//===- NumberSyntax.h - Which tokens are numbers --------------------------===//
//
// Splits a token into the parts of a number. The compiler and the runtime then
// evaluate the parts, each with its own arithmetic, and the printer asks which
// symbols need bars.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NUMBERSYNTAX_H
#define SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NUMBERSYNTAX_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace segno::notation {

inline char32_t toLowerASCII(char32_t c) {
  return c >= 'A' && c <= 'Z' ? c | 0x20 : c;
}

/// Greater than any radix if `c` is no digit.
inline unsigned getDigit(char32_t c) {
  c = toLowerASCII(c);
  return c >= '0' && c <= '9'   ? c - '0'
         : c >= 'a' && c <= 'f' ? c - 'a' + 10
                                : ~0U;
}

/// `word` is in lower case.
inline bool startsWithInAnyCase(std::string_view text, std::string_view word) {
  return text.size() >= word.size() &&
         std::equal(word.begin(), word.end(), text.begin(),
                    [](char lower, unsigned char c) {
                      return char32_t(lower) == toLowerASCII(c);
                    });
}

/// ±whole.fraction/denominator × radix^exponent, or an infinity or NaN.
struct Real {
  bool isNegative = false, isExact = true, isExtended = false;
  std::string_view whole, fraction, denominator;
  int64_t exponent = 0;
  std::optional<double> special;
};

struct NumberSyntax {
  enum Kind : uint8_t {
    NotNumber,
    /// `real` has the parts.
    Valid,
    // Racket reads none of these as a symbol, and Segno has no value for them.
    Complex,
    Extended,
    DivisionByZero,
    NoExactForm,
  };

  Kind kind = NotNumber;
  unsigned radix = 10;
  Real real = {};

  /// Why a token that is spelt as a number has no value.
  const char *getFault() const {
    return kind == Complex          ? "complex numbers are not supported"
           : kind == Extended       ? "extflonums are not supported"
           : kind == DivisionByZero ? "division by zero in a number"
           : kind == NoExactForm    ? "this number has no exact form"
                                    : nullptr;
  }
};

class NumberScanner {
public:
  NumberScanner(std::string_view token, unsigned radix)
      : rest(token), radix(radix) {}

  NumberSyntax scan() {
    if (!takePrefixes())
      return {};
    if (isImaginaryUnit())
      return {NumberSyntax::Complex};
    bool hasSign = rest.starts_with('+') || rest.starts_with('-');
    std::optional<Real> real = takeReal();
    if (!real)
      return {};
    if (rest.empty())
      return classify(*real);
    if (real->isExtended)
      return {};
    if (isImaginaryUnit() || (hasSign && rest.size() == 1 && take("i")))
      return {NumberSyntax::Complex};

    bool isPolar = take("@");
    if (!isPolar && !rest.starts_with('+') && !rest.starts_with('-'))
      return {};
    std::optional<Real> second = takeReal();
    if (!second || second->isExtended || !(isPolar || take("i")) ||
        !rest.empty())
      return {};
    bool isReal = second->isExact && second->denominator.empty() &&
                  second->fraction.empty() && isZero(second->whole);
    return isReal ? classify(*real) : NumberSyntax{NumberSyntax::Complex};
  }

private:
  static bool isZero(std::string_view digits) {
    return !digits.empty() && digits.find_first_not_of('0') == digits.npos;
  }

  /// Takes the next character if, in lower case, it is one of these.
  char take(std::string_view choices) {
    if (rest.empty())
      return 0;
    for (char choice : choices)
      if (toLowerASCII(rest[0]) == char32_t(choice)) {
        rest.remove_prefix(1);
        return choice;
      }
    return 0;
  }

  std::string_view takeDigits() {
    size_t count = 0;
    while (count < rest.size() && getDigit(rest[count]) < radix)
      ++count;
    std::string_view digits(rest.data(), count);
    rest.remove_prefix(count);
    return digits;
  }

  /// A `#` stands for a last digit that is not known.
  int64_t takeUnknownDigits(Real &real) {
    int64_t count = 0;
    for (; take("#"); ++count)
      real.isExact = false;
    return count;
  }

  bool isImaginaryUnit() const {
    return rest.size() == 2 &&
           (startsWithInAnyCase(rest, "+i") || startsWithInAnyCase(rest, "-i"));
  }

  bool takePrefixes() {
    for (bool hasRadix = false; take("#");) {
      char letter = take("eibodx");
      bool isExactness = letter == 'e' || letter == 'i';
      if (!letter || (isExactness ? exactness != 0 : hasRadix))
        return false;
      hasRadix |= !isExactness;
      if (isExactness)
        exactness = letter;
      else
        radix = letter == 'b' ? 2 : letter == 'o' ? 8 : letter == 'd' ? 10 : 16;
    }
    return true;
  }

  bool takeSpecial(Real &real) {
    bool isInfinite = startsWithInAnyCase(rest, "inf.");
    rest.remove_prefix(4);
    char precision = take("0ft");
    real.special = !isInfinite ? NAN : real.isNegative ? -INFINITY : INFINITY;
    real.isExtended = precision == 't';
    return precision != 0;
  }

  bool takeMagnitude(Real &real) {
    real.whole = takeDigits();
    real.exponent = real.whole.empty() ? 0 : takeUnknownDigits(real);
    if (take(".")) {
      real.isExact = false;
      if (real.exponent == 0)
        real.fraction = takeDigits();
      takeUnknownDigits(real);
    } else if (take("/")) {
      real.denominator = takeDigits();
      real.exponent -= takeUnknownDigits(real);
      if (real.denominator.empty())
        return false;
    }
    return !real.whole.empty() || !real.fraction.empty();
  }

  bool takeExponent(Real &real) {
    char marker = take(radix > 10 ? "slt" : "edfslt");
    if (!marker)
      return true;
    real.isExact = false;
    real.isExtended = marker == 't';
    bool isNegative = take("+-") == '-';
    std::string_view digits = takeDigits();
    int64_t magnitude = 0;
    for (char digit : digits)
      magnitude =
          std::min<int64_t>(magnitude * radix + getDigit(digit), INT32_MAX);
    real.exponent += isNegative ? -magnitude : magnitude;
    return !digits.empty();
  }

  std::optional<Real> takeReal() {
    Real real;
    char sign = take("+-");
    real.isNegative = sign == '-';
    bool isSpecial = sign && (startsWithInAnyCase(rest, "inf.") ||
                              startsWithInAnyCase(rest, "nan."));
    if (isSpecial ? !takeSpecial(real)
                  : !takeMagnitude(real) || !takeExponent(real))
      return std::nullopt;
    if (exactness)
      real.isExact = exactness == 'e';
    return real;
  }

  NumberSyntax classify(const Real &real) const {
    if (real.isExtended)
      return {NumberSyntax::Extended};
    if (real.special && exactness == 'e')
      return {NumberSyntax::NoExactForm};
    if (isZero(real.denominator))
      return {NumberSyntax::DivisionByZero};
    return {NumberSyntax::Valid, radix, real};
  }

  std::string_view rest;
  unsigned radix;
  /// `e`, `i`, or 0 for as it is written.
  char exactness = 0;
};

inline NumberSyntax scanNumber(std::string_view token, unsigned radix = 10) {
  // Most tokens are names, which their first character gives away.
  if (token.empty() || (getDigit(token[0]) >= radix && token[0] != '#' &&
                        token[0] != '+' && token[0] != '-' && token[0] != '.'))
    return {};
  return NumberScanner(token, radix).scan();
}

} // namespace segno::notation

#endif // SEGNO_LIB_RUNTIME_SCHEME_NOTATION_NUMBERSYNTAX_H
