//===- PlainReading.h - CCS as the plain λ-term that it is ----------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_PLAINREADING_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_PLAINREADING_H

#include "Dialect/Segno/IR/Truth.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Rewrites contracted CCS to direct style with no control ops, in which
/// continuations are functions. Fails if an answer is typed, or if a function
/// that needs its continuation is used as a value.
mlir::LogicalResult readAsPlainTerm(mlir::ModuleOp module,
                                    const TruthInterface &truth);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_PLAINREADING_H
