//===- Pipeline.h - The order of the passes -------------------------------===//

#ifndef SEGNO_PIPELINE_PIPELINE_H
#define SEGNO_PIPELINE_PIPELINE_H

#include "mlir/Pass/PassManager.h"

namespace segno {

struct PipelineOptions {
  /// `-O2`, as against `-O0`.
  bool optimize = true;
  /// `-g`: line tables.
  bool lineTables = false;
  /// The axioms to switch off, by name, or `all`.
  std::vector<std::string> disabledAxioms;
  /// No other object names the module's symbols. An executable implies this.
  bool wholeProgram = false;
  /// `--heap=thread`: each thread has a heap of its own, and takes no lock.
  bool threadHeap = false;
};

// Each stage takes what the one before it leaves. A front end can add its own
// passes between them.

/// Checks direct style, and optimises it by the axioms.
void populateDirectStyle(mlir::OpPassManager &pm,
                         const PipelineOptions &options);

/// Reduces every operator to shift and reset, and translates to CCS.
void populateToCCS(mlir::OpPassManager &pm, const PipelineOptions &options);

/// Contracts each shift, specialises, and returns pure code to native calls.
void populateSpecialization(mlir::OpPassManager &pm,
                            const PipelineOptions &options);

/// The first half of the next stage: makes every function closed.
void populateClosureConversion(mlir::OpPassManager &pm,
                               const PipelineOptions &options);

/// Converts closures, and lowers every dialect to LLVM's.
void populateToLLVM(mlir::OpPassManager &pm, const PipelineOptions &options);

/// All the stages, in order.
void populateCompilation(mlir::OpPassManager &pm,
                         const PipelineOptions &options);

} // namespace segno

#endif // SEGNO_PIPELINE_PIPELINE_H
