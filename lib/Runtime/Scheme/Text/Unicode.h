//===- Unicode.h - What the C library's locale cannot tell ----------------===//
//
// The tables are sorted. An executable holds only those that it uses.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_TEXT_UNICODE_H
#define SEGNO_LIB_RUNTIME_SCHEME_TEXT_UNICODE_H

#include <algorithm>
#include <span>

namespace segno::runtime::unicode {

struct CharRange {
  char32_t first, last;
};

struct CaseMapping {
  char32_t from;
  /// Padded with zeros.
  char32_t to[3];
};

#include "Runtime/Scheme/Text/UnicodeTables.inc"

/// Returns null if `c` is in none of the ranges.
inline const CharRange *findRange(std::span<const CharRange> ranges,
                                  char32_t c) {
  auto found = std::ranges::lower_bound(ranges, c, {}, &CharRange::last);
  return found != ranges.end() && found->first <= c ? &*found : nullptr;
}

/// Empty if `c` has no mapping.
inline std::span<const char32_t>
findMapping(std::span<const CaseMapping> mappings, char32_t c) {
  if (c < mappings.front().from)
    return {};
  auto found = std::ranges::lower_bound(mappings, c, {}, &CaseMapping::from);
  if (found == mappings.end() || found->from != c)
    return {};
  return {found->to, std::ranges::find(found->to, U'\0')};
}

} // namespace segno::runtime::unicode

#endif // SEGNO_LIB_RUNTIME_SCHEME_TEXT_UNICODE_H
