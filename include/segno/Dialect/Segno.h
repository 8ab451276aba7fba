//===- Segno.h - The path that release 0.1 had ----------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_H
#define SEGNO_DIALECT_SEGNO_H

#include "segno/Dialect/Segno/IR/Segno.h"

#endif // SEGNO_DIALECT_SEGNO_H
