//===- segno-opt.cpp - Runs passes on MLIR files --------------------------===//
//
// MLIR's own driver, given a decoded file and kept from quoting long lines.
//
//===----------------------------------------------------------------------===//

#include "Support/Encoding.h"
#include "Support/Excerpt.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassInstrumentation.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"
#include "mlir/Support/FileUtilities.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "mlir/Transforms/Passes.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/ToolOutputFile.h"

using namespace mlir;

namespace {
/// Reports diagnostics for as long as the pass manager that owns it lives.
struct Reporter : PassInstrumentation {
  Reporter(llvm::SourceMgr &sources, MLIRContext *context)
      : handler(sources, context) {}
  SourceMgrDiagnosticHandler handler;
};
} // namespace

/// Whether no flag asks the driver to split, check or filter diagnostics.
static bool hasPlainDiagnostics(const MlirOptMainConfig &config) {
  return config.inputSplitMarker().empty() &&
         !config.shouldVerifyDiagnostics() && config.shouldShowNotes() &&
         config.getIrdlFile().empty() &&
         config.getDiagnosticVerbosityLevel() ==
             VerbosityLevel::ErrorsWarningsAndRemarks;
}

/// The driver has no hook before it parses, so a file whose errors it would
/// quote at length is parsed here first.
static LogicalResult checkParses(llvm::SourceMgr &sources,
                                 DialectRegistry &registry,
                                 const MlirOptMainConfig &config) {
  MLIRContext context(registry, MLIRContext::Threading::DISABLED);
  context.allowUnregisteredDialects(config.shouldAllowUnregisteredDialects());
  SourceMgrDiagnosticHandler handler(sources, &context);
  FallbackAsmResourceMap resources;
  ParserConfig parser(&context, config.shouldVerifyOnParsing(), &resources);
  Block block;
  return parseSourceFile(sources, &block, parser);
}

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

static LogicalResult fail(const Twine &message) {
  llvm::errs() << message << '\n';
  return failure();
}

static LogicalResult run(StringRef inputPath, StringRef outputPath,
                         DialectRegistry &registry) {
  const MlirOptMainConfig flags = MlirOptMainConfig::createFromCLOptions();
  if (flags.shouldShowDialects() || flags.shouldListPasses())
    return MlirOptMain(llvm::outs(), llvm::MemoryBuffer::getMemBuffer(""),
                       registry, flags);
  if (inputPath == "-" && llvm::sys::Process::StandardInIsUserInput())
    llvm::errs() << "(reading standard input; ctrl-d ends it)\n";

  std::string message;
  std::unique_ptr<llvm::MemoryBuffer> file = openInputFile(inputPath, &message);
  if (!file)
    return fail(message);
  StringRef name = file->getBufferIdentifier();
  llvm::SourceMgr sources;
  sources.AddNewSourceBuffer(std::move(file), SMLoc());
  if (llvm::Error error = segno::decodeMainFile(sources))
    return fail(name + ":1:1: error: " + toString(std::move(error)));
  llvm::MemoryBufferRef input =
      *sources.getMemoryBuffer(sources.getMainFileID());

  bool usesExcerpts = hasPlainDiagnostics(flags);
  segno::useExcerpts(sources);
  if (usesExcerpts && segno::hasLongLine(input.getBuffer()) &&
      failed(checkParses(sources, registry, flags)))
    return failure();

  MlirOptMainConfig config = flags;
  config.setPassPipelineSetupFn([&](PassManager &pm) {
    if (usesExcerpts)
      pm.addInstrumentation(
          std::make_unique<Reporter>(sources, pm.getContext()));
    return failure(failed(flags.setupPassPipeline(pm)) ||
                   failed(upgradeFirst(pm)));
  });

  std::unique_ptr<llvm::ToolOutputFile> output =
      openOutputFile(outputPath, &message);
  if (!output)
    return fail(message);
  if (failed(MlirOptMain(output->os(), llvm::MemoryBuffer::getMemBuffer(input),
                         registry, config)))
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
