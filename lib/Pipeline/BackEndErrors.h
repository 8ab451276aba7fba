//===- BackEndErrors.h - LLVM's errors, as diagnostics --------------------===//

#ifndef SEGNO_LIB_PIPELINE_BACKENDERRORS_H
#define SEGNO_LIB_PIPELINE_BACKENDERRORS_H

#include "mlir/IR/BuiltinOps.h"
#include "llvm/IR/Module.h"

namespace segno {

/// Runs `work`, which compiles `module`, and reports LLVM's errors instead of
/// ending the process. `assembly` is the result of `prepareInlineAssembly`. If
/// the work had to be abandoned, `module` and its context are leaked.
mlir::LogicalResult
catchBackEndErrors(std::unique_ptr<llvm::Module> &module,
                   std::unique_ptr<llvm::LLVMContext> &context,
                   llvm::ArrayRef<mlir::Location> assembly,
                   llvm::function_ref<mlir::LogicalResult()> work);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_BACKENDERRORS_H
