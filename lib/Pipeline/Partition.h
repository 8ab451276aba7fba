//===- Partition.h - One LLVM module on several threads -------------------===//

#ifndef SEGNO_LIB_PIPELINE_PARTITION_H
#define SEGNO_LIB_PIPELINE_PARTITION_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"

namespace llvm {
class Module;
} // namespace llvm

namespace segno {

/// Returns how many parts are worth their cost. The machine has no say, so that
/// a program compiles to the same executable everywhere.
unsigned countParts(const llvm::Module &module);

/// Calls `compile` on each part and its number, all at once. Linked together,
/// the parts are the module.
llvm::Error
forEachPart(llvm::Module &module, unsigned count,
            llvm::function_ref<llvm::Error(llvm::Module &, unsigned)> compile);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_PARTITION_H
