//===- Upgrade.cpp - Declares what release 0.1 said by names --------------===//
//
// Release 0.1 told a program or a term by the name of its export, library code
// by its unknown location, and a procedure's arity and kind by marks in its
// name. A module is of that release if such an export has no declared kind, so
// upgrading twice changes nothing.
//
//===----------------------------------------------------------------------===//

#include "Conversion/Linkage.h"
#include "Pipeline/Locations.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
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

static void upgradeProgram(ModuleOp module) {
  module.getContext()->loadDialect<scheme::SchemeDialect>();
  module.walk(upgradeName);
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

bool segno::upgrade(ModuleOp module) {
  bool hasChanged = upgradeLoweredProgram(module);
  for (ExportOp entry : module.getOps<ExportOp>()) {
    if (entry.getDeclaredKind() || !entry.hasTellingName())
      continue;
    ExportKind kind = entry.getKind();
    entry.setDeclaredKind(kind);
    if (kind == ExportKind::Program)
      upgradeProgram(module);
    hasChanged = true;
  }
  return hasChanged;
}

namespace {
struct UpgradePass : segno::impl::SegnoUpgradeBase<UpgradePass> {
  void runOnOperation() override {
    if (!upgrade(getOperation()))
      markAllAnalysesPreserved();
  }
};
} // namespace
