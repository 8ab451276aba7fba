//===- Packing.h - Bounds the number of live values -----------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PACKING_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PACKING_H

#include "mlir/IR/BuiltinOps.h"

namespace segno {

/// Where many dynamic values are live, puts the oldest in a record and reads
/// each back where it is used. Every frame, join and poll copies all that is
/// live, so a long `(list (f 1) (f 2) …)` would otherwise make quadratic code.
void packLiveValues(mlir::ModuleOp module);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PACKING_H
