//===- ExactCopies.h - Code with a rest parameter, for each count ---------===//
//
// A procedure with optional arguments or several arities has a rest parameter,
// and mostly takes that list apart at once. An *exact copy* of its code has a
// fixed number of parameters, and no list. The entry tries those first.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_EXACTCOPIES_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_EXACTCOPIES_H

#include "Dialect/Segno/IR/RestLists.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

using ExactCopies =
    llvm::DenseMap<mlir::Operation *, llvm::SmallVector<CodeOp>>;

/// Adds the copies to the module. No op uses them.
ExactCopies addExactCopies(mlir::ModuleOp module,
                           const RestListInterface &lists);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_EXACTCOPIES_H
