//===- Compile.cpp - From a module to an output file ----------------------===//

#include "segno/Pipeline/Compile.h"
#include "Pipeline/Native.h"
#include "mlir/IR/Verifier.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace mlir;
using namespace segno;
using llvm::Error;

static LogicalResult runPasses(ModuleOp module, const CompileOptions &options) {
  PassManager pm(module.getContext());
  pm.enableVerifier(false);
  if (options.output >= Output::Optimized)
    populateDirectStyle(pm, options);
  if (options.output >= Output::CCS)
    populateToCCS(pm, options);
  if (options.output >= Output::Specialized)
    populateSpecialization(pm, options);
  if (options.output >= Output::LLVM)
    populateToLLVM(pm, options);
  if (options.configurePasses)
    options.configurePasses(pm);
  return pm.run(module);
}

/// Replaces the file whole or not at all. Devices and pipes are written to.
static Error writeFile(StringRef path, StringRef contents, bool isExecutable) {
  namespace fs = llvm::sys::fs;
  if (path == "-" || (fs::exists(path) && !fs::is_regular_file(path))) {
    std::error_code error;
    llvm::raw_fd_ostream out(path, error);
    if (!error)
      (out << contents).flush();
    if (out.has_error())
      error = out.error();
    out.clear_error();
    return llvm::errorCodeToError(error);
  }
  unsigned mode = isExecutable ? fs::all_all : fs::all_read | fs::all_write;
  llvm::Expected<fs::TempFile> file =
      fs::TempFile::create(path + ".%%%%%%.tmp", mode);
  if (!file)
    return file.takeError();
  llvm::raw_fd_ostream out(file->FD, /*shouldClose=*/false);
  (out << contents).flush();
  if (!out.has_error())
    return file->keep(path);
  Error error = llvm::errorCodeToError(out.error());
  out.clear_error();
  return joinErrors(std::move(error), file->discard());
}

/// Replaces an object by the executable that it links to.
static Error link(SmallString<0> &bytes, const CompileOptions &options) {
  SmallString<128> object, executable;
  if (auto error = llvm::sys::fs::createTemporaryFile("segno", "o", object))
    return llvm::errorCodeToError(error);
  llvm::FileRemover removeObject(object);
  if (auto error = llvm::sys::fs::createTemporaryFile("segno", "", executable))
    return llvm::errorCodeToError(error);
  llvm::FileRemover removeExecutable(executable);

  if (Error error = writeFile(object, bytes, false))
    return error;
  if (Error error = linkExecutable(object, executable, options))
    return error;
  auto linked = llvm::MemoryBuffer::getFile(executable);
  if (!linked)
    return llvm::errorCodeToError(linked.getError());
  bytes.assign((*linked)->getBufferStart(), (*linked)->getBufferEnd());
  return Error::success();
}

LogicalResult segno::compile(ModuleOp module, StringRef path,
                             const CompileOptions &options) {
  if (failed(verify(module)) || failed(runPasses(module, options)))
    return failure();

  Location nowhere = UnknownLoc::get(module.getContext());
  bool isExecutable = options.output == Output::Executable;
  if (isExecutable && !module.lookupSymbol("segno_main") &&
      !module.lookupSymbol("main"))
    return emitError(module.getLoc(), "an executable needs a function @main; "
                                      "for a library, emit an object");

  SmallString<0> bytes;
  llvm::raw_svector_ostream out(bytes);
  if (options.output < Output::LLVM)
    module.print(out, OpPrintingFlags().assumeVerified());
  else if (failed(generateCode(module, options, out)))
    return failure();

  if (isExecutable)
    if (Error error = link(bytes, options))
      return emitError(nowhere, toString(std::move(error)));
  if (Error error = writeFile(path, bytes, isExecutable))
    return emitError(nowhere)
           << "cannot write '" << path << "': " << toString(std::move(error));
  return success();
}
