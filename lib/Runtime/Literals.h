//===- Literals.h - Building a module's literals --------------------------===//

#ifndef SEGNO_LIB_RUNTIME_LITERALS_H
#define SEGNO_LIB_RUNTIME_LITERALS_H

#include "Runtime/Value.h"

namespace segno::runtime {

/// Runs the `LiteralStep`s that start at `next`.
void buildLiterals(const uint8_t *next, Value *globals);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_LITERALS_H
