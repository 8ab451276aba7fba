//===- Compile.cpp - From a module to an output file ----------------------===//

#include "segno/Pipeline/Compile.h"
#include "Pipeline/Native.h"
#include "mlir/IR/Verifier.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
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

/// Replaces objects by the executable that they link to.
static Error link(SmallVectorImpl<Bytes> &files,
                  const CompileOptions &options) {
  SmallVector<std::string> paths;
  llvm::scope_exit removeFiles([&] {
    for (StringRef path : paths)
      llvm::sys::fs::remove(path);
  });
  auto addFile = [&](StringRef suffix, StringRef contents) -> Error {
    SmallString<128> path;
    if (auto error = llvm::sys::fs::createTemporaryFile("segno", suffix, path))
      return llvm::errorCodeToError(error);
    paths.emplace_back(path);
    return writeFile(path, contents, /*isExecutable=*/false);
  };
  for (StringRef object : files)
    if (Error error = addFile("o", object))
      return error;
  if (Error error = addFile("", ""))
    return error;

  if (Error error =
          linkExecutable(ArrayRef(paths).drop_back(), paths.back(), options))
    return error;
  auto linked = llvm::MemoryBuffer::getFile(paths.back());
  if (!linked)
    return llvm::errorCodeToError(linked.getError());
  files.assign(1, (*linked)->getBuffer());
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

  SmallVector<Bytes> files;
  if (options.output < Output::LLVM) {
    llvm::raw_svector_ostream out(files.emplace_back());
    module.print(out, OpPrintingFlags().assumeVerified());
  } else if (failed(generateCode(module, options, files))) {
    return failure();
  }

  if (isExecutable)
    if (Error error = link(files, options))
      return emitError(nowhere, toString(std::move(error)));
  if (Error error = writeFile(path, files.front(), isExecutable))
    return emitError(nowhere)
           << "cannot write '" << path << "': " << toString(std::move(error));
  return success();
}
