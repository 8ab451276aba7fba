//===- Symbols.h - The table of names -------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_TEXT_SYMBOLS_H
#define SEGNO_LIB_RUNTIME_SCHEME_TEXT_SYMBOLS_H

#include "Runtime/Scheme/Text/Text.h"

namespace segno::runtime {

void addProgramNames(const char *names, size_t count);
/// The result lasts until the next collection, unless that reaches it.
Value internSymbol(std::string_view name);
Value internKeyword(std::string_view name);

/// Copies a name out of the heap, and adds a NUL. Only a collection frees it.
const char *copyName(std::string_view name);
void releaseName(std::string_view copy);

/// These take a symbol or a keyword.
std::string_view getSpelling(Value symbol);
inline const char *getName(Value symbol) { return getSpelling(symbol).data(); }

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_TEXT_SYMBOLS_H
