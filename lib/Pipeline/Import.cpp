//===- Import.cpp - Chooses a front end -----------------------------------===//

#include "Support/Encoding.h"
#include "mlir/Parser/Parser.h"
#include "segno/Frontend/Scheme.h"
#include "segno/Frontend/Term.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Passes.h"
#include "llvm/Support/Path.h"

using namespace mlir;

static LogicalResult upgrade(ModuleOp module) {
  PassManager pm(module->getName());
  pm.enableVerifier(false);
  pm.addPass(segno::createSegnoUpgrade());
  return pm.run(module);
}

OwningOpRef<ModuleOp> segno::importProgram(llvm::SourceMgr &sources,
                                           MLIRContext *context) {
  StringRef name =
      sources.getMemoryBuffer(sources.getMainFileID())->getBufferIdentifier();
  std::string extension = llvm::sys::path::extension(name).lower();
  if (llvm::is_contained({".rkt", ".scm", ".ss", ".sps", ".sls", ".sld"},
                         extension))
    return importScheme(sources, context);
  if (extension == ".lam")
    return importTermProgram(sources, context);
  if (llvm::is_contained({".mlir", ".mlirbc"}, extension)) {
    if (llvm::Error error = decodeMainFile(sources)) {
      emitError(FileLineColLoc::get(context, name, 1, 1),
                toString(std::move(error)));
      return nullptr;
    }
    OwningOpRef<ModuleOp> module = parseSourceFile<ModuleOp>(sources, context);
    if (!module || failed(upgrade(*module)))
      return nullptr;
    return module;
  }
  emitError(UnknownLoc::get(context))
      << "cannot tell the language of '" << name
      << "': its name should end in .rkt, .scm, .ss, .lam, .mlir or .mlirbc";
  return nullptr;
}
