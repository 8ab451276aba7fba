//===- Passes.h - Lowering to the LLVM dialect ----------------------------===//

#ifndef SEGNO_CONVERSION_PASSES_H
#define SEGNO_CONVERSION_PASSES_H

#include "mlir/Pass/Pass.h"

namespace segno {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "segno/Conversion/Passes.h.inc"

} // namespace segno

#endif // SEGNO_CONVERSION_PASSES_H
