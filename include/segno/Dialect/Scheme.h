//===- Scheme.h - The path that release 0.1 had ---------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_H
#define SEGNO_DIALECT_SCHEME_H

#include "segno/Dialect/Scheme/IR/Scheme.h"

#endif // SEGNO_DIALECT_SCHEME_H
