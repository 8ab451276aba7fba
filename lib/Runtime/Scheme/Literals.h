//===- Literals.h - Building a module's literals --------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_LITERALS_H
#define SEGNO_LIB_RUNTIME_SCHEME_LITERALS_H

#include "Runtime/Scheme/Values.h"

#include <string_view>

namespace segno::runtime {

using NumberParser = Value (*)(std::string_view text);
Value parseNumberLiteral(std::string_view text);

/// Runs the `LiteralStep`s that start at `next`. Only a `Number` needs a
/// parser.
void buildLiterals(const uint8_t *next, Value *globals,
                   NumberParser parseNumber);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_LITERALS_H
