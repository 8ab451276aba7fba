//===- Compiler.cpp - The compiler's C API --------------------------------===//

#include "segno/C/Compiler.h"
#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/Support/Path.h"

#include <dlfcn.h>

using namespace mlir;
using namespace segno;

/// The runtime lies beside this library, wherever the calling program is.
static std::string findRuntime() {
  Dl_info self;
  if (!dladdr(reinterpret_cast<void *>(&findRuntime), &self))
    return "";
  SmallString<128> path = llvm::sys::path::parent_path(self.dli_fname);
  llvm::sys::path::append(path, "libSegnoRuntime.a");
  return path.str().str();
}

static std::optional<Output> unwrap(SegnoOutput output) {
  switch (output) {
  case SegnoOutputExecutable:
    return Output::Executable;
  case SegnoOutputObject:
    return Output::Object;
  case SegnoOutputAssembly:
    return Output::Assembly;
  case SegnoOutputLLVM:
    return Output::LLVM;
  }
  return std::nullopt;
}

void segnoRegisterDialects(MlirDialectRegistry registry) {
  registerDialects(*unwrap(registry));
}

void segnoRegisterPasses() { registerPasses(); }

MlirLogicalResult segnoCompile(MlirModule module, MlirStringRef path,
                               SegnoOutput output, unsigned flags) {
  ModuleOp original = unwrap(module);
  std::optional<Output> kind = unwrap(output);
  if (!kind)
    return wrap(LogicalResult(emitError(original.getLoc(), "unknown output")));

  CompileOptions options;
  options.output = *kind;
  options.optimize = flags & SegnoFlagOptimize;
  options.lineTables = flags & SegnoFlagLineTables;
  options.runtimeLibrary = findRuntime();
  return wrap(failure(runOnLargeStack([&] {
    OwningOpRef<ModuleOp> copy = original.clone();
    return failed(compile(*copy, unwrap(path), options));
  })));
}
