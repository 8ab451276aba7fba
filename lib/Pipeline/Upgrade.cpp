//===- Upgrade.cpp - Declares what release 0.1 said by names --------------===//
//
// Release 0.1 told a program or a term by the name of its export, library code
// by its unknown location, and a procedure's arity and kind by marks in its
// name. A module is of that release if such an export has no declared kind, so
// upgrading twice changes nothing. Release01/FrameList.cpp deals with the list
// of frames that such a program may hold.
//
//===----------------------------------------------------------------------===//

#include "Conversion/Linkage.h"
#include "Pipeline/Locations.h"
#include "Pipeline/Release01/FrameList.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "segno/Pipeline/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOUPGRADE
#include "segno/Pipeline/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Removes `#MASK#` from the start of `name`, and returns the mask, or null.
static IntegerAttr takeArity(StringRef &name, MLIRContext *context) {
  StringRef rest = name;
  if (!rest.consume_front("#"))
    return nullptr;
  bool isNegative = rest.consume_front("-");
  APInt mask;
  if (rest.consumeInteger(10, mask) || !rest.consume_front("#"))
    return nullptr;
  name = rest;
  mask = mask.zextOrTrunc(std::max(64U, mask.getActiveBits() + 1));
  return IntegerAttr::get(IntegerType::get(context, mask.getBitWidth()),
                          isNegative ? -mask : mask);
}

static void upgradeName(LambdaOp lambda) {
  StringRef name = lambda.getName().value_or("");
  if (!name.starts_with("#"))
    return;
  MLIRContext *context = lambda.getContext();
  if (IntegerAttr arity = takeArity(name, context))
    scheme::SchemeDialect::ArityAttrHelper(context).setAttr(lambda, arity);
  auto setKind = [&](scheme::ProcedureKind kind) {
    scheme::SchemeDialect::KindAttrHelper(context).setAttr(
        lambda, scheme::ProcedureKindAttr::get(context, kind));
  };
  if (name.consume_front("#:")) {
    setKind(scheme::ProcedureKind::TakesKeywords);
  } else if (name == "#continuation") {
    setKind(scheme::ProcedureKind::Continuation);
    name = "";
  }
  lambda.setName(name.empty() ? std::nullopt : std::optional(name));
}

static void upgradePromise(scheme::PrimitiveOp primitive) {
  if (primitive.getName() != "%resumption")
    return;
  IRRewriter rewriter(primitive);
  rewriter.replaceOpWithNewOp<FramesOp>(primitive, primitive->getResultTypes(),
                                        FrameStep::Segment,
                                        primitive->getOperands());
}

static void upgradeProgram(ModuleOp module) {
  module.walk(upgradeName);
  module.walk(upgradePromise);
  Location library = getLibraryLoc(module.getContext());
  mapLocations(module.getBodyRegion(), [&](Location loc) {
    return isa<UnknownLoc>(loc) ? library : loc;
  });
}

/// Today's lowering marks each module that had an export.
static bool upgradeLoweredProgram(ModuleOp module) {
  MLIRContext *context = module.getContext();
  SegnoDialect::ProgramAttrHelper program(context);
  SegnoDialect::PreserveNoneAttrHelper preserveNone(context);
  auto entry = module.lookupSymbol<LLVM::LLVMFuncOp>(runtimeEntrySymbol);
  if (!entry || entry.isExternal() || program.isAttrPresent(module) ||
      llvm::none_of(module.getOps(), [&](Operation &function) {
        return preserveNone.isAttrPresent(&function);
      }))
    return false;
  program.setAttr(module, BoolAttr::get(context, true));
  return true;
}

namespace {
struct UpgradePass : segno::impl::SegnoUpgradeBase<UpgradePass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    Base::getDependentDialects(registry);
    registry.insert<scf::SCFDialect>();
    createSegnoCPS()->getDependentDialects(registry);
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    bool hasChanged = upgradeLoweredProgram(module);
    ExportOp program;
    for (ExportOp entry : module.getOps<ExportOp>()) {
      if (entry.getDeclaredKind() || !entry.hasTellingName())
        continue;
      entry.setDeclaredKind(entry.getKind());
      if (entry.getKind() == ExportKind::Program)
        program = entry;
      hasChanged = true;
    }
    if (!hasChanged)
      markAllAnalysesPreserved();
    if (!program)
      return;

    OpPassManager rest(ModuleOp::getOperationName());
    if (release01::needsFrameList(module)) {
      if (failed(release01::linkFrameList(program)))
        return signalPassFailure();
      rest.addPass(createSegnoCPS());
    }
    upgradeProgram(module);
    if (failed(runPipeline(rest, module)))
      signalPassFailure();
  }
};
} // namespace
