//===- Inputs.h - The files that make one program -------------------------===//

#ifndef SEGNO_TOOLS_SEGNO_INPUTS_H
#define SEGNO_TOOLS_SEGNO_INPUTS_H

#include "Frontend/Scheme/Import.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/Diagnostics.h"
#include "llvm/Support/SourceMgr.h"

namespace segno {

/// Returns a context with every dialect, which is never freed.
mlir::MLIRContext *createContext();

/// While it lives, the context's diagnostics are printed, and quote the files.
class Inputs {
public:
  explicit Inputs(mlir::MLIRContext *context);

  /// Imports the sources among `paths` as one module, which is never freed, and
  /// notes the objects. Reports errors, and then returns null.
  mlir::ModuleOp read(llvm::ArrayRef<std::string> paths);

  /// With a system or a log, `read` takes a file of any other name as Scheme.
  void setSchemeOptions(const frontend::ImportOptions &options) {
    scheme = options;
  }

  /// Returns the objects and libraries, in the order given.
  const std::vector<std::string> &getObjects() const { return objects; }

  /// Returns true if `path` leads to a file given, or one that it brought in.
  bool contains(llvm::StringRef path) const;

  /// Writes a rule in Make's syntax, by which `target` depends on those files.
  llvm::Error writeDepfile(llvm::StringRef path, llvm::StringRef target) const;

private:
  mlir::ModuleOp import(llvm::StringRef path);

  mlir::MLIRContext *context;
  llvm::SourceMgr sources;
  mlir::SourceMgrDiagnosticHandler located;
  mlir::ScopedDiagnosticHandler unlocated;
  std::vector<std::string> objects, files;
  frontend::ImportOptions scheme;
};

} // namespace segno

#endif // SEGNO_TOOLS_SEGNO_INPUTS_H
