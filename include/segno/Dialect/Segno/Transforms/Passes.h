//===- Passes.h - Passes on the segno dialect -----------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_H
#define SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_H

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Pass/Pass.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"

} // namespace segno

#endif // SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_H
