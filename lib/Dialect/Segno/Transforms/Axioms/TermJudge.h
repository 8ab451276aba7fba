//===- TermJudge.h - Where the check of each rewrite comes from -----------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_TERMJUDGE_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_TERMJUDGE_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/DialectInterface.h"

namespace segno {

/// Equations are decided on terms, whose front end is above the passes.
/// `registerDialects` attaches this to the segno dialect to bridge the two.
class TermJudge : public mlir::DialectInterface::Base<TermJudge> {
public:
  explicit TermJudge(mlir::Dialect *dialect) : Base(dialect) {}

  /// Compares a term with what it was at the last call, before the named axiom
  /// fired. Reports an error and fails if they differ.
  using Check = std::function<mlir::LogicalResult(llvm::StringRef)>;

  /// Starts from the term that `module` now holds.
  virtual Check watch(mlir::ModuleOp module) const = 0;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_TERMJUDGE_H
