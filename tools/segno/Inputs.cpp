//===- Inputs.cpp - The files that make one program -----------------------===//

#include "Inputs.h"
#include "Pipeline/Files.h"
#include "Support/Excerpt.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace segno;

/// A failure to link or to write is no fault of any line.
static LogicalResult reportUnlocatedError(mlir::Diagnostic &diagnostic) {
  if (!isa<mlir::UnknownLoc>(diagnostic.getLocation()) ||
      diagnostic.getSeverity() != mlir::DiagnosticSeverity::Error)
    return failure();
  WithColor::error(errs(), "segno") << diagnostic.str() << '\n';
  return success();
}

static void reportUnreadable(mlir::MLIRContext *context, StringRef path,
                             std::error_code error) {
  mlir::emitError(mlir::UnknownLoc::get(context))
      << "cannot read '" << path << "': " << error.message();
}

static bool isCompiled(StringRef path) {
  return is_contained({".o", ".a", ".so"}, sys::path::extension(path));
}

mlir::MLIRContext *segno::createContext() {
  mlir::DialectRegistry registry;
  registerDialects(registry);
  // The process ends soon, and freeing a large module takes time.
  auto *context =
      new mlir::MLIRContext(registry, mlir::MLIRContext::Threading::DISABLED);
  BuryPointer(context);
  context->allowUnregisteredDialects();
  context->printOpOnDiagnostic(false);
  return context;
}

Inputs::Inputs(mlir::MLIRContext *context)
    : context(context), located(sources, context),
      unlocated(context, reportUnlocatedError) {
  useExcerpts(sources);
}

mlir::ModuleOp Inputs::import(StringRef path) {
  auto text = MemoryBuffer::getFile(path);
  if (!text) {
    reportUnreadable(context, path, text.getError());
    return nullptr;
  }
  // A front end reads the main file of its manager.
  SourceMgr own;
  own.AddNewSourceBuffer(std::move(*text), SMLoc());
  useExcerpts(own);
  mlir::SourceMgrDiagnosticHandler ownLocated(own, context);
  mlir::ScopedDiagnosticHandler ownUnlocated(context, reportUnlocatedError);
  bool hasOptions = !scheme.testLog.empty() ||
                    (!scheme.system.empty() &&
                     !is_contained({".mlir", ".mlirbc", ".lam"},
                                   sys::path::extension(path).lower()));
  mlir::ModuleOp module =
      (hasOptions ? frontend::importWithOptions(own, context, scheme)
                  : importProgram(own, context))
          .release();
  for (unsigned id : seq_inclusive(1U, own.getNumBuffers()))
    files.emplace_back(own.getMemoryBuffer(id)->getBufferIdentifier());
  sources.takeSourceBuffersFrom(own);
  return module;
}

mlir::ModuleOp Inputs::read(ArrayRef<std::string> paths) {
  SmallVector<mlir::ModuleOp> modules;
  for (const std::string &path : paths) {
    if (!isCompiled(path)) {
      modules.push_back(import(path));
      continue;
    }
    file_magic kind;
    if (std::error_code error = identify_magic(path, kind)) {
      reportUnreadable(context, path, error);
      return nullptr;
    }
    objects.push_back(path);
    files.push_back(path);
  }
  if (modules.empty())
    return mlir::ModuleOp::create(mlir::UnknownLoc::get(context));
  if (is_contained(modules, mlir::ModuleOp()) || failed(mergeModules(modules)))
    return nullptr;
  return modules.front();
}

bool Inputs::contains(StringRef path) const {
  return path != "-" && any_of(files, [&](StringRef file) {
           return sys::fs::equivalent(file, path);
         });
}

/// Escapes a path as Clang does, which Make and Ninja both read.
static std::string escapeForMake(StringRef path) {
  std::string escaped;
  size_t backslashes = 0;
  for (char c : path) {
    if (c == ' ')
      escaped.append(backslashes + 1, '\\');
    else if (c == '#' || c == ':')
      escaped += '\\';
    else if (c == '$')
      escaped += '$';
    backslashes = c == '\\' ? backslashes + 1 : 0;
    escaped += c;
  }
  return escaped;
}

Error Inputs::writeDepfile(StringRef path, StringRef target) const {
  std::string rule = escapeForMake(target) + ":";
  for (StringRef file : files) {
    if (file.find_first_of("\n\r") != StringRef::npos)
      return createStringError("a rule cannot name a file with a line break");
    rule += " " + escapeForMake(file);
  }
  return writeFile(path, rule + "\n", /*isExecutable=*/false);
}
