//===- Compile.h - From a file or a module to an executable ---------------===//

#ifndef SEGNO_PIPELINE_COMPILE_H
#define SEGNO_PIPELINE_COMPILE_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"
#include "segno/Pipeline/Pipeline.h"
#include "llvm/Support/SourceMgr.h"

// The installed CMake package defines this for its clients.
#ifndef SEGNO_RUNTIME_LIBRARY
#define SEGNO_RUNTIME_LIBRARY ""
#endif

namespace segno {

/// How far to compile.
enum class Output : uint8_t {
  /// The module as it came.
  DirectStyle,
  /// After the axioms.
  Optimized,
  /// After the CPS translation.
  CCS,
  /// Contracted CCS, after the specialiser.
  Specialized,
  /// After closure conversion.
  Closed,
  /// LLVM IR, after LLVM's optimisations.
  LLVM,
  Assembly,
  /// A position-independent object, to link with the runtime.
  Object,
  Executable,
};

struct CompileOptions : PipelineOptions {
  Output output = Output::Executable;
  /// The runtime's archive. If empty, it is sought beside the running program,
  /// as `../lib/libSegnoRuntime.a`, and then where Segno was built. The
  /// shared runtime, and a folder for each other target, lie beside it.
  std::string runtimeLibrary = SEGNO_RUNTIME_LIBRARY;
  /// Called on the pass manager before it runs, to add instrumentation.
  std::function<void(mlir::PassManager &)> configurePasses;
  /// Objects and libraries that an executable also links. They may name the
  /// module's public symbols.
  std::vector<std::string> objects;
  /// Whether to verify the module first. MLIR's verifier takes time quadratic
  /// in the depth of nesting.
  bool verifyInput = true;
  /// A triple, as for `--target`. If empty, the code is for this machine.
  std::string target;
};

/// Reads the main buffer as the language that its name's extension stands for.
/// Reports errors through the context, and then returns null.
mlir::OwningOpRef<mlir::ModuleOp> importProgram(llvm::SourceMgr &sources,
                                                mlir::MLIRContext *context);

/// Moves the contents of all `modules` into the first, and resolves their
/// symbols as a linker would. Reports those that disagree.
mlir::LogicalResult mergeModules(llvm::ArrayRef<mlir::ModuleOp> modules);

/// Compiles `module`, which it changes, to `path`, where `-` is standard
/// output. On failure, reports errors through the context and leaves `path` as
/// it was. The context needs `registerDialects`.
mlir::LogicalResult compile(mlir::ModuleOp module, llvm::StringRef path,
                            const CompileOptions &options = {});

} // namespace segno

#endif // SEGNO_PIPELINE_COMPILE_H
