//===- Passes.h - The passes around the stages ----------------------------===//

#ifndef SEGNO_PIPELINE_PASSES_H
#define SEGNO_PIPELINE_PASSES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"
#include "mlir/Pass/PassManager.h"

namespace segno {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "segno/Pipeline/Passes.h.inc"

} // namespace segno

#endif // SEGNO_PIPELINE_PASSES_H
