//===- Scheme.h - The scheme dialect --------------------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_H
#define SEGNO_DIALECT_SCHEME_H

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "segno/Dialect/Segno.h"

#include "segno/Dialect/SchemeDialect.h.inc"

#define GET_ATTRDEF_CLASSES
#include "segno/Dialect/SchemeAttrs.h.inc"

#define GET_OP_CLASSES
#include "segno/Dialect/SchemeOps.h.inc"

#endif // SEGNO_DIALECT_SCHEME_H
