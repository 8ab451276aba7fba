//===- UpstreamLowering.h - The other dialects' way to LLVM ---------------===//

#ifndef SEGNO_LIB_CONVERSION_UPSTREAMTOLLVM_UPSTREAMLOWERING_H
#define SEGNO_LIB_CONVERSION_UPSTREAMTOLLVM_UPSTREAMLOWERING_H

#include "mlir/Pass/PassManager.h"

namespace segno {

/// Lowers the ops that Segno's own conversion passed through. An op that is
/// still left is an error.
void populateUpstreamToLLVM(mlir::OpPassManager &pm);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_UPSTREAMTOLLVM_UPSTREAMLOWERING_H
