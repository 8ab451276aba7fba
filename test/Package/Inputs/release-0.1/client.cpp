//===- client.cpp - Uses release 0.1's headers and targets ----------------===//

#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "segno/C/Compiler.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Scheme.h"
#include "segno/Dialect/Segno.h"
#include "segno/Frontend/Scheme.h"
#include "segno/Frontend/Term.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Pipeline.h"
#include "segno/Pipeline/Registration.h"
#include "segno/Runtime.h"
#include "segno/Transforms/Passes.h"

// The generated headers keep their paths too.
namespace client {
#define GEN_PASS_DECL_SEGNOAXIOMS
#include "segno/Transforms/Passes.h.inc"
} // namespace client
static_assert(sizeof(client::SegnoAxiomsOptions) > 0);

// So do the accessors and builders of ops that have since been widened.
static_assert(std::is_same_v<decltype(segno::ContinuationOp().getResumption()),
                             mlir::TypedValue<segno::AnyType>>);
static_assert(std::is_void_v<decltype(segno::ExportOp::build(
                  std::declval<mlir::OpBuilder &>(),
                  std::declval<mlir::OperationState &>(), mlir::TypeRange(),
                  llvm::StringRef(), mlir::Value(), false))>);

/// Lowers Scheme's ops, in a context that `registerDialects` has not seen.
static bool lowersScheme() {
  mlir::MLIRContext context;
  context.loadDialect<segno::SegnoDialect, segno::scheme::SchemeDialect>();
  auto module = mlir::parseSourceString<mlir::ModuleOp>(R"(
    %f = segno.lambda () : !segno.fn<() -> ()> {
      %port = scheme.primitive "open-output-string"()
      %head = scheme.primitive "car"(%port)
      segno.yield
    }
    segno.export "segno_main" = %f : !segno.fn<() -> ()>)",
                                                        &context);
  mlir::PassManager passes(&context);
  passes.addPass(segno::createSegnoCPS());
  passes.addPass(segno::createSegnoContract());
  passes.addPass(segno::createSegnoToLLVM({false}));
  return module && mlir::succeeded(passes.run(*module)) &&
         module->lookupSymbol("segno_car");
}

extern "C" {

int useDialect() {
  mlir::MLIRContext context;
  context.loadDialect<segno::SegnoDialect, segno::scheme::SchemeDialect>();
  return !segno::isManaged(segno::AnyType::get(&context));
}

int useTransforms() {
  segno::registerSegnoTransformsPasses();
  return useDialect() || !segno::createSegnoCPS() ||
         !segno::createSegnoAxioms({{}, {}, true});
}

int useConversion() {
  segno::registerSegnoConversionPasses();
  return !lowersScheme();
}

int usePipeline() {
  mlir::OpPassManager passes;
  // The fields keep their order, and the functions their types.
  segno::CompileOptions options{
      {}, segno::Output::Object, "", [](mlir::PassManager &) {}};
  for (auto populate : {segno::populateDirectStyle, segno::populateToCCS})
    populate(passes, options);
  return passes.empty() || !lowersScheme();
}

int useScheme() {
  segno::registerSchemeTranslation();
  // It has no overload, so it can be passed as a value.
  std::function import = segno::importScheme;
  return !import || useDialect();
}

int useTermFrontend() {
  segno::registerTermTranslations();
  return useDialect();
}

int useC() {
  segnoRegisterPasses();
  return 0;
}

int useAnalysis() { return useDialect(); }

// These only have to link.
int useCalculus() { return 0; }
int useRuntime() { return 0; }
}
