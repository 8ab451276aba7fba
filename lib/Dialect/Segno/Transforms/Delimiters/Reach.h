//===- Reach.h - Which control ops need frames ----------------------------===//
//
// A plain reset is a native call, which nothing can capture or look past. That
// is right as long as only plain operators can run under it.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_REACH_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_REACH_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Returns the control ops that must work on the list of frames, and the
/// exports that can run one.
llvm::DenseSet<mlir::Operation *> findFramedOps(mlir::ModuleOp module);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_REACH_H
