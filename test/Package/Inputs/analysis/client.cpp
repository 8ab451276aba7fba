//===- client.cpp - A front end that asks what may capture ----------------===//

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/AnalysisManager.h"
#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"

using namespace mlir;

/// Answers for each op that has an `ask` attribute, in the order of the text.
int main(int argc, char **argv) {
  MLIRContext context;
  context
      .loadDialect<segno::SegnoDialect, func::FuncDialect, scf::SCFDialect>();
  auto module = parseSourceFile<ModuleOp>(argv[1], &context);
  if (!module)
    return 1;
  ModuleAnalysisManager owner(*module, /*passInstrumentor=*/nullptr);
  const auto &analysis =
      AnalysisManager(owner).getAnalysis<segno::ControlAnalysis>();
  module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (auto name = op->getAttrOfType<StringAttr>("ask"))
      llvm::outs() << name.getValue()
                   << (analysis.mayCapture(op) ? ": yes\n" : ": no\n");
  });
}
