//===- Compile.cpp - From a module to an output file ----------------------===//

#include "segno/Pipeline/Compile.h"
#include "Conversion/Linkage.h"
#include "Pipeline/Files.h"
#include "Pipeline/Lifted.h"
#include "Pipeline/Native.h"
#include "mlir/IR/Verifier.h"

using namespace mlir;
using namespace segno;
using llvm::Error;

static LogicalResult runPasses(ModuleOp module, CompileOptions options,
                               const CrossTarget *target) {
  // There the only thread has the only heap.
  if (target && target->isWebAssembly())
    options.threadHeap = false;
  options.wholeProgram |=
      options.output == Output::Executable && options.objects.empty();
  PassManager pm(module->getName());
  pm.enableVerifier(false);
  if (options.output >= Output::Optimized)
    populateDirectStyle(pm, options);
  if (options.output >= Output::CCS)
    populateLiftedToCCS(pm, options);
  if (options.output >= Output::Specialized)
    populateSpecialization(pm, options);
  if (options.output == Output::Closed)
    populateClosureConversion(pm, options);
  if (options.output >= Output::LLVM)
    populateToLLVM(pm, options);
  if (options.configurePasses)
    options.configurePasses(pm);
  return pm.run(module);
}

LogicalResult segno::compileToFiles(ModuleOp module,
                                    const CompileOptions &options,
                                    Destination destination,
                                    SmallVectorImpl<Bytes> &files) {
  if ((options.verifyInput && failed(verify(module))) ||
      failed(runPasses(module, options, destination.target)))
    return failure();
  if (options.output == Output::Executable && options.objects.empty() &&
      !module.lookupSymbol(runtimeEntrySymbol) && !module.lookupSymbol("main"))
    return emitError(module.getLoc(), "an executable needs a function @main; "
                                      "for a library, emit an object");
  if (options.output >= Output::LLVM)
    return generateCode(module, options, destination, files);
  llvm::raw_svector_ostream out(files.emplace_back());
  module.print(out, OpPrintingFlags().assumeVerified());
  return success();
}

LogicalResult segno::compile(ModuleOp module, StringRef path,
                             const CompileOptions &options) {
  FailureOr<const CrossTarget *> target = findTarget(module, options);
  SmallVector<Bytes> files;
  if (failed(target) ||
      failed(compileToFiles(module, options, {*target}, files)))
    return failure();

  Location nowhere = UnknownLoc::get(module.getContext());
  bool isExecutable = options.output == Output::Executable;
  if (isExecutable)
    if (Error error = linkExecutable(files, options, *target))
      return emitError(nowhere, toString(std::move(error)));
  if (Error error = writeFile(path, files.front(), isExecutable))
    return emitError(nowhere)
           << "cannot write '" << path << "': " << toString(std::move(error));
  return success();
}
