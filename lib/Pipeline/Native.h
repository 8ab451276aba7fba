//===- Native.h - LLVM's back end and the linker --------------------------===//

#ifndef SEGNO_LIB_PIPELINE_NATIVE_H
#define SEGNO_LIB_PIPELINE_NATIVE_H

#include "segno/Pipeline/Compile.h"

namespace segno {

/// Writes a module of the LLVM dialect as LLVM IR, assembly or an object. For
/// an executable, writes the object to link.
mlir::LogicalResult generateCode(mlir::ModuleOp module,
                                 const CompileOptions &options,
                                 llvm::raw_pwrite_stream &out);

/// Links an object file with the runtime, by the system's C compiler.
llvm::Error linkExecutable(llvm::StringRef object, llvm::StringRef executable,
                           const CompileOptions &options);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_NATIVE_H
