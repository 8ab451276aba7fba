//===- Pipeline.cpp - The order of the passes -----------------------------===//

#include "segno/Pipeline/Pipeline.h"
#include "Pipeline/Lifted.h"
#include "mlir/Conversion/AffineToStandard/AffineToStandard.h"
#include "mlir/Conversion/BufferizationToMemRef/BufferizationToMemRef.h"
#include "mlir/Conversion/MathToFuncs/MathToFuncs.h"
#include "mlir/Conversion/ReconcileUnrealizedCasts/ReconcileUnrealizedCasts.h"
#include "mlir/Conversion/SCFToControlFlow/SCFToControlFlow.h"
#include "mlir/Dialect/MemRef/Transforms/Passes.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Scheme/Transforms/Passes.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "segno/Pipeline/Passes.h"

using namespace mlir;
using namespace segno;

void segno::populateDirectStyle(OpPassManager &pm,
                                const PipelineOptions &options) {
  pm.addPass(createSegnoUpgrade());
  pm.addPass(createSegnoLinkControl({options.wholeProgram}));
  // Before any pass adds a call to the runtime.
  pm.addPass(createSegnoRenameReserved({options.wholeProgram}));
  pm.addPass(createSegnoPrepareTensors());
  if (options.threadHeap)
    pm.addPass(createSegnoUseThreadHeap());
  pm.addPass(createSegnoPassHandles({options.wholeProgram}));
  pm.addPass(createSegnoLiftFunctions());
  // Early, so that errors speak of the code that the user wrote.
  pm.addPass(createSegnoCheckEffects({.lift = false}));
  pm.addPass(createSegnoCheckAnswers({.lift = false}));
  pm.addPass(createSegnoRootMemRefs({.lift = false}));
  // After the checks, whose errors need no scopes, and before any inlining.
  if (options.lineTables)
    pm.addPass(createSegnoAddScopes());
  if (!options.optimize)
    return;
  // Every later pass sees more of a call whose callee it knows.
  pm.addPass(scheme::createSchemeDropPlaceholders());
  pm.addPass(scheme::createSchemeResolveCalls());
  // A shift that has lost its tag gets every axiom, and needs no frames.
  pm.addPass(createSegnoCopyHelpers());
  pm.addPass(scheme::createSchemeFoldTests());
  pm.addPass(createSegnoEraseTags());
  // Before the other operators are lowered, since the axioms speak of them.
  SegnoAxiomsOptions axioms;
  llvm::append_range(axioms.disable, options.disabledAxioms);
  axioms.lift = false;
  pm.addPass(createSegnoAxioms(axioms));
}

void segno::populateToCCS(OpPassManager &pm, const PipelineOptions &options) {
  pm.addPass(createSegnoLiftFunctions());
  populateLiftedToCCS(pm, options);
}

void segno::populateLiftedToCCS(OpPassManager &pm,
                                const PipelineOptions &options) {
  // The axioms may have removed the operators whose lowering checks answers.
  pm.addPass(createSegnoCheckAnswers({.deferred = true, .lift = false}));
  // On a hierarchy, this runs CPS, contraction and the specialiser once more
  // for each level.
  pm.addPass(createSegnoLowerDelimiters(
      {.optimize = options.optimize, .lift = false}));
  pm.addPass(createSegnoCPS({.lift = false}));
}

void segno::populateSpecialization(OpPassManager &pm,
                                   const PipelineOptions &options) {
  // After this a captured continuation is a value that inlining can follow.
  pm.addPass(createSegnoContract());
  if (!options.optimize)
    return;
  // Inlining removes the captures that it can see, and leaves fewer functions
  // that need a continuation at all.
  pm.addPass(createSegnoSpecialize());
  // What then needs no runtime leaves the dialect. The rest calls it natively.
  pm.addPass(createSegnoRestoreFunctions());
  pm.addPass(createSegnoDirect());
}

void segno::populateClosureConversion(OpPassManager &pm,
                                      const PipelineOptions &options) {
  // Late, so that no optimisation meets a continuation that came from data.
  pm.addPass(createSegnoJoinSegments());
  // These two follow values into the functions and continuations that use them.
  if (options.optimize)
    pm.addPass(scheme::createSchemeGuessNumbers());
  pm.addPass(scheme::createSchemeRemoveChecks());
  // The values that cross a cut are packed like any others.
  pm.addPass(createSegnoSplitFunctions());
  // A closure copies all that is live, so that must be bounded first.
  pm.addPass(createSegnoPackLiveValues());
  pm.addPass(createSegnoConvertClosures());
  if (!options.optimize)
    return;
  // A trace would miss the calls.
  if (!options.lineTables)
    pm.addPass(createSegnoInlineCode());
  pm.addPass(createSegnoMergeCode());
}

/// Adds `passes`, for a module that has an op of `dialect`.
template <typename... Passes>
static void addIfUsed(OpPassManager &pm, StringRef dialect, Passes... passes) {
  SegnoIfUsedOptions options;
  options.dialect = dialect;
  OpPassManager &nested =
      options.pipelines.emplace_back(ModuleOp::getOperationName());
  (nested.addPass(std::move(passes)), ...);
  pm.addPass(createSegnoIfUsed(std::move(options)));
}

/// Lowers the ops that Segno's own conversion has passed through.
static void populateUpstreamToLLVM(OpPassManager &pm) {
  addIfUsed(pm, "bufferization", createConvertBufferizationToMemRefPass());
  addIfUsed(pm, "vector", createSegnoExpandVectors());
  addIfUsed(pm, "memref", memref::createExpandReallocPass(),
            createSegnoExpandViews());
  addIfUsed(pm, "affine", createLowerAffinePass());
  addIfUsed(pm, "math", createConvertMathToFuncs());
  addIfUsed(pm, "scf", createSCFToControlFlowPass());
  pm.addPass(createSegnoUpstreamToLLVM());
  pm.addPass(createReconcileUnrealizedCastsPass());
}

void segno::populateToLLVM(OpPassManager &pm, const PipelineOptions &options) {
  populateClosureConversion(pm, options);
  // Only now can it be seen which continuations may run twice.
  pm.addPass(createSegnoBufferize());
  // While the exports are still there.
  pm.addPass(createSegnoMarkProgram());
  if (options.lineTables)
    pm.addPass(createSegnoTraceCalls());
  pm.addPass(createSegnoToLLVM({/*speculate=*/options.optimize}));
  populateUpstreamToLLVM(pm);
  pm.addPass(createSegnoFitDebugInfo({options.lineTables}));
}

void segno::populateCompilation(OpPassManager &pm,
                                const PipelineOptions &options) {
  populateDirectStyle(pm, options);
  populateLiftedToCCS(pm, options);
  populateSpecialization(pm, options);
  populateToLLVM(pm, options);
}
