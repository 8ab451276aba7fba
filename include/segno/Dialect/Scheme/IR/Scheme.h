//===- Scheme.h - The scheme dialect --------------------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_IR_SCHEME_H
#define SEGNO_DIALECT_SCHEME_IR_SCHEME_H

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "segno/Dialect/Segno/IR/Segno.h"

#include "segno/Dialect/Scheme/IR/SchemeEnums.h.inc"

#define GET_ATTRDEF_CLASSES
#include "segno/Dialect/Scheme/IR/SchemeAttrs.h.inc"

#include "segno/Dialect/Scheme/IR/SchemeDialect.h.inc"

#define GET_OP_CLASSES
#include "segno/Dialect/Scheme/IR/SchemeOps.h.inc"

#endif // SEGNO_DIALECT_SCHEME_IR_SCHEME_H
