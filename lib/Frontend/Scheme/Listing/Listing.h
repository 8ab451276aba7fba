//===- Listing.h - A stage of a program, as Racket ------------------------===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_LISTING_LISTING_H
#define SEGNO_LIB_FRONTEND_SCHEME_LISTING_LISTING_H

#include "Frontend/Scheme/Listing/Text.h"
#include "llvm/Support/MemoryBufferRef.h"

namespace mlir {
class ModuleOp;
} // namespace mlir

namespace segno::frontend {

enum class Stage : uint8_t {
  /// A-normal form.
  Kernel,
  /// As the axioms leave it.
  Optimized,
  /// Continuation-composing style.
  CCS,
  /// What is in that style, back in direct style.
  DirectStyle,
};

struct ShowOptions {
  Stage stage = Stage::Kernel;
  /// As in `ImportOptions`.
  llvm::StringRef system = "";
  std::vector<std::string> disabledAxioms = {};
  /// What a last parameter is called if it is a continuation.
  std::vector<std::string> continuationNames = {"k"};
  /// Given the module just before the axioms, to watch it with `listModule`.
  std::function<void(mlir::ModuleOp)> beforeAxioms = nullptr;
};

/// Prints a stage of the Scheme program in `source`. Reports errors through the
/// context, which must allow unregistered dialects, and then fails. Call it
/// from `runOnLargeStack`.
llvm::FailureOr<SourcedText> showStage(llvm::MemoryBufferRef source,
                                       mlir::MLIRContext *context,
                                       const ShowOptions &options);

/// Prints a module that `beforeAxioms` was given, as it now is.
llvm::FailureOr<SourcedText> listModule(mlir::ModuleOp module);

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_LISTING_LISTING_H
