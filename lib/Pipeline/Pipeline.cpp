//===- Pipeline.cpp - The order of the passes -----------------------------===//

#include "segno/Pipeline/Pipeline.h"
#include "Conversion/UpstreamToLLVM/UpstreamLowering.h"
#include "Pipeline/DebugInfo.h"
#include "Pipeline/Names.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

using namespace mlir;

void segno::populateDirectStyle(OpPassManager &pm,
                                const PipelineOptions &options) {
  // Before any pass adds a call to the runtime.
  pm.addPass(createRenameReservedSymbols());
  // Early, so that errors speak of the code that the user wrote.
  pm.addPass(createSegnoCheckAnswers());
  pm.addPass(createSegnoRootMemRefs());
  if (!options.optimize)
    return;
  // Before the other operators are lowered, since the axioms speak of them.
  SegnoAxiomsOptions axioms;
  llvm::append_range(axioms.disable, options.disabledAxioms);
  pm.addPass(createSegnoAxioms(axioms));
}

void segno::populateToCCS(OpPassManager &pm, const PipelineOptions &options) {
  // The axioms may have removed the operators whose lowering checks answers.
  pm.addPass(createSegnoCheckAnswers({/*deferred=*/true}));
  pm.addPass(createSegnoLowerDelimiters({options.optimize}));
  pm.addPass(createSegnoCPS());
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
  pm.addPass(createSegnoDirect());
}

void segno::populateToLLVM(OpPassManager &pm, const PipelineOptions &options) {
  // Last, so that no optimisation meets a continuation that came from data.
  pm.addPass(createSegnoJoinSegments());
  pm.addPass(createSegnoToLLVM({/*speculate=*/options.optimize}));
  populateUpstreamToLLVM(pm);
  populateDebugInfo(pm, options.lineTables);
}

void segno::populateCompilation(OpPassManager &pm,
                                const PipelineOptions &options) {
  populateDirectStyle(pm, options);
  populateToCCS(pm, options);
  populateSpecialization(pm, options);
  populateToLLVM(pm, options);
}
