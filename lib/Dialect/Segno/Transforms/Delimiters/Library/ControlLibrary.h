//===- ControlLibrary.h - Where the operators' run-time part comes from ---===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_CONTROLLIBRARY_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_CONTROLLIBRARY_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/DialectInterface.h"

namespace segno {

/// The list of frames is written in Scheme, whose front end is above the
/// passes. `registerDialects` attaches this to the segno dialect to bridge the
/// two.
class ControlLibrary : public mlir::DialectInterface::Base<ControlLibrary> {
public:
  explicit ControlLibrary(mlir::Dialect *dialect) : Base(dialect) {}

  /// Adds the named procedures to `module`, with all that they reach.
  virtual mlir::FailureOr<llvm::SmallVector<mlir::Value>>
  importProcedures(mlir::ModuleOp module,
                   llvm::ArrayRef<llvm::StringRef> names) const = 0;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_CONTROLLIBRARY_H
