//===- Native.h - LLVM's back end and the linker --------------------------===//

#ifndef SEGNO_LIB_PIPELINE_NATIVE_H
#define SEGNO_LIB_PIPELINE_NATIVE_H

#include "segno/Pipeline/Compile.h"

namespace segno {

using Bytes = llvm::SmallString<0>;

/// Makes one file of LLVM IR, assembly or object code from a module of the LLVM
/// dialect. For an executable, makes the objects to link.
mlir::LogicalResult generateCode(mlir::ModuleOp module,
                                 const CompileOptions &options,
                                 llvm::SmallVectorImpl<Bytes> &files);

/// Links object files with the runtime, by the system's C compiler.
llvm::Error linkExecutable(llvm::ArrayRef<std::string> objects,
                           llvm::StringRef executable,
                           const CompileOptions &options);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_NATIVE_H
