//===- segno-opt.cpp - Runs passes on MLIR files --------------------------===//

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"
#include "mlir/Support/FileUtilities.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "mlir/Transforms/Passes.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/ToolOutputFile.h"

using namespace mlir;

/// MLIR's driver has no hook between loading a module and its first pass, and
/// a pass manager can only be rebuilt from its text.
static LogicalResult upgradeFirst(PassManager &pm) {
  if (pm.getOpName() != ModuleOp::getOperationName())
    return success();
  std::string passes = "segno-upgrade";
  llvm::raw_string_ostream text(passes);
  for (Pass &pass : pm.getPasses())
    pass.printAsTextualPipeline(text << ',');
  pm.clear();
  return parsePassPipeline(passes, pm);
}

static LogicalResult run(StringRef from, StringRef to,
                         DialectRegistry &registry) {
  const MlirOptMainConfig flags = MlirOptMainConfig::createFromCLOptions();
  MlirOptMainConfig config = flags;
  config.setPassPipelineSetupFn([&](PassManager &pm) {
    return failure(failed(flags.setupPassPipeline(pm)) ||
                   failed(upgradeFirst(pm)));
  });

  std::string error;
  auto input = flags.shouldShowDialects() || flags.shouldListPasses()
                   ? llvm::MemoryBuffer::getMemBuffer("")
                   : openInputFile(from, &error);
  auto output = input ? openOutputFile(to, &error) : nullptr;
  if (!output) {
    llvm::errs() << error << '\n';
    return failure();
  }
  if (failed(MlirOptMain(output->os(), std::move(input), registry, config)))
    return failure();
  output->keep();
  return success();
}

int main(int argc, char **argv) {
  llvm::InitLLVM initialized(argc, argv);
  DialectRegistry registry;
  segno::registerDialects(registry);
  segno::registerPasses();
  registerTransformsPasses();
  std::pair<std::string, std::string> files =
      registerAndParseCLIOptions(argc, argv, "Segno's pass driver\n", registry);
  return segno::runOnLargeStack([&] {
    return asMainReturnCode(run(files.first, files.second, registry));
  });
}
