//===- FrameList.h - Programs on release 0.1's list of frames -------------===//

#ifndef SEGNO_LIB_PIPELINE_RELEASE01_FRAMELIST_H
#define SEGNO_LIB_PIPELINE_RELEASE01_FRAMELIST_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno::release01 {

/// Returns true if a program of that release has library code that must share
/// its list of frames with the program's control ops.
bool needsFrameList(mlir::ModuleOp module);

/// Puts each control op, and `entry`, on that list. Only plain shifts and
/// resets are left, but the axioms do not hold of them: the library tests
/// whether a continuation is empty. So the CPS translation must come next.
mlir::LogicalResult linkFrameList(ExportOp entry);

} // namespace segno::release01

#endif // SEGNO_LIB_PIPELINE_RELEASE01_FRAMELIST_H
