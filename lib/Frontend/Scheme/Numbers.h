//===- Numbers.h - Number literals ------------------------------*- C++ -*-===//

#ifndef SEGNO_FRONTEND_SCHEME_NUMBERS_H
#define SEGNO_FRONTEND_SCHEME_NUMBERS_H

#include "Frontend/Scheme/Sources.h"
#include "Frontend/Scheme/Syntax.h"

namespace segno::frontend {

/// The number that `token` spells, or null if it spells none. A number that
/// cannot be represented is reported, and read as zero.
const Syntax *readNumber(StringRef token, SMLoc loc, Arena &arena,
                         Sources &sources);

} // namespace segno::frontend

#endif // SEGNO_FRONTEND_SCHEME_NUMBERS_H
