//===- Limits.h - What the front end refuses as too large -------*- C++ -*-===//
//
// Every limit is stated in docs/language.md.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_READER_LIMITS_H
#define SEGNO_LIB_FRONTEND_SCHEME_READER_LIMITS_H

#include <cstddef>

namespace segno::frontend::limits {

/// Brackets and quotation marks around a datum in a source file.
constexpr unsigned sourceNesting = 12'000;

/// Forms around a form once macros have expanded. Each clause of a `cond`, for
/// one, lies inside the clause before it.
constexpr unsigned expandedNesting = 60'000;

/// Digits of an exact number, those that an exponent stands for included.
constexpr unsigned numberDigits = 10'000;

/// Elements of a vector literal that gives its length, as `#100(0)` does.
constexpr unsigned repeatedElements = 100'000;

/// Forms that expansion may visit or build: this many, and more for each byte
/// of source.
constexpr size_t expansionSteps = 4'000'000;
constexpr size_t expansionStepsPerByte = 64;

/// Errors reported for one program.
constexpr unsigned errors = 100;

} // namespace segno::frontend::limits

#endif // SEGNO_LIB_FRONTEND_SCHEME_READER_LIMITS_H
