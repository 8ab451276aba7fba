//===- client.cpp - Uses release 0.1's headers and targets ----------------===//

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

extern "C" {

int useDialect() {
  mlir::MLIRContext context;
  context.loadDialect<segno::SegnoDialect, segno::scheme::SchemeDialect>();
  return !segno::isManaged(segno::AnyType::get(&context));
}

int useTransforms() {
  segno::registerSegnoTransformsPasses();
  return !segno::createSegnoCPS() || !segno::createSegnoAxioms({{}, {}, true});
}

int useConversion() {
  segno::registerSegnoConversionPasses();
  return !segno::createSegnoToLLVM({false});
}

int usePipeline() {
  mlir::OpPassManager passes;
  segno::populateToCCS(passes, segno::CompileOptions());
  return passes.empty();
}

int useScheme() {
  segno::registerSchemeTranslation();
  return 0;
}

int useTermFrontend() {
  segno::registerTermTranslations();
  return 0;
}

int useC() {
  segnoRegisterPasses();
  return 0;
}

// These only have to link.
int useAnalysis() { return 0; }
int useCalculus() { return 0; }
int useRuntime() { return 0; }
}
