//===- Registration.h - Making Segno known to MLIR ------------------------===//

#ifndef SEGNO_PIPELINE_REGISTRATION_H
#define SEGNO_PIPELINE_REGISTRATION_H

#include "mlir/IR/DialectRegistry.h"

namespace segno {

/// Registers Segno's dialects, the upstream ones that it compiles, and their
/// translations to LLVM IR.
void registerDialects(mlir::DialectRegistry &registry);

/// Registers Segno's passes and pipelines for the command line.
void registerPasses();

/// Runs `body` on a stack that is deep enough for MLIR's recursive walks over
/// the most deeply nested programs that the front ends accept.
int runOnLargeStack(llvm::function_ref<int()> body);

} // namespace segno

#endif // SEGNO_PIPELINE_REGISTRATION_H
