//===- Numbers.h - Number literals ------------------------------*- C++ -*-===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_READER_NUMBERS_H
#define SEGNO_LIB_FRONTEND_SCHEME_READER_NUMBERS_H

#include "Frontend/Scheme/Reader/Sources.h"
#include "Frontend/Scheme/Reader/Syntax.h"

namespace segno::frontend {

/// The number that `token` spells, or null if it spells none. A number that
/// cannot be represented is reported, and read as zero.
const Syntax *readNumber(StringRef token, SMLoc loc, Arena &arena,
                         Sources &sources);

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_READER_NUMBERS_H
