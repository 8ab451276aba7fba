//===- DebugInfo.cpp - Line tables, and the scopes of a front end ---------===//
//
// LLVM wants each function to have a subprogram of its own, in which all its
// locations lie. But CPS splits a function, and inlining mixes several. So one
// part keeps the front end's subprogram, the others get new ones, and an op
// from another subprogram counts as inlined there. Its variables stay as they
// are.
//
//===----------------------------------------------------------------------===//

#include "Pipeline/Locations.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/LLVMIR/Transforms/Passes.h"
#include "segno/Dialect/Segno/IR/Segno.h"
#include "segno/Pipeline/Passes.h"
#include "llvm/BinaryFormat/Dwarf.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOFITDEBUGINFO
#include "segno/Pipeline/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;
using LLVM::DISubprogramAttr;

/// Returns the subprogram that holds `loc`, or what it is inlined into.
static DISubprogramAttr getSubprogram(Location loc) {
  while (auto site = dyn_cast<CallSiteLoc>(loc))
    loc = site.getCaller();
  if (isa<FileLineColRange, UnknownLoc>(loc))
    return nullptr;
  auto fused = loc->findInstanceOf<FusedLocWith<LLVM::DILocalScopeAttr>>();
  Attribute scope = fused ? fused.getMetadata() : nullptr;
  while (scope && !isa<DISubprogramAttr>(scope)) {
    if (auto block = dyn_cast<LLVM::DILexicalBlockAttr>(scope))
      scope = block.getScope();
    else if (auto file = dyn_cast<LLVM::DILexicalBlockFileAttr>(scope))
      scope = file.getScope();
    else
      return nullptr;
  }
  return cast_if_present<DISubprogramAttr>(scope);
}

/// Line 0 is code from no file, which debuggers step over.
static FileLineColLoc getStart(LLVM::LLVMFuncOp function) {
  auto start = function.getLoc()->findInstanceOf<FileLineColLoc>();
  return start ? start
               : FileLineColLoc::get(function.getContext(), "<library>", 0, 0);
}

static Location getNowhere(LLVM::LLVMFuncOp function) {
  return FileLineColLoc::get(getStart(function).getFilename(), 0, 0);
}

/// Returns the first subprogram that a location in `root` names, or null.
static DISubprogramAttr findSubprogram(Operation *root) {
  DISubprogramAttr found;
  root->walk<WalkOrder::PreOrder>([&](Operation *op) {
    found = getSubprogram(op->getLoc());
    return found && found.getCompileUnit() ? WalkResult::interrupt()
                                           : WalkResult::advance();
  });
  return found && found.getCompileUnit() ? found : nullptr;
}

/// Gives `function` a new subprogram, in the unit and file of `model`.
static DISubprogramAttr addSubprogram(LLVM::LLVMFuncOp function,
                                      DISubprogramAttr model) {
  MLIRContext *context = function.getContext();
  FileLineColLoc start = getStart(function);
  auto subprogram = DISubprogramAttr::get(
      context, DistinctAttr::create(UnitAttr::get(context)),
      model.getCompileUnit(), model.getFile(), function.getSymNameAttr(),
      function.getSymNameAttr(), model.getFile(), start.getLine(),
      start.getLine(), LLVM::DISubprogramFlags::Definition,
      LLVM::DISubroutineTypeAttr::get(context, llvm::dwarf::DW_CC_normal, {}),
      /*retainedNodes=*/{}, /*annotations=*/{});
  function->setLoc(FusedLoc::get(context, {start}, subprogram));
  return subprogram;
}

/// LLVM demands a place in `own` of every call.
static void placeOps(LLVM::LLVMFuncOp function, DISubprogramAttr own) {
  Location nowhere = getNowhere(function), start = getStart(function);
  mapLocations(function.getBody(), [&](Location loc) -> Location {
    if (DISubprogramAttr home = getSubprogram(loc); home && home != own)
      return CallSiteLoc::get(loc, start);
    return loc->findInstanceOf<FileLineColLoc>() ? loc : nowhere;
  });
}

/// Leaves each op of a function a plain place in a file.
static void simplifyLocations(LLVM::LLVMFuncOp function) {
  Location nowhere = getNowhere(function);
  function.walk([&](Operation *op) {
    auto place = op->getLoc()->findInstanceOf<FileLineColLoc>();
    op->setLoc(place ? place : nowhere);
  });
}

namespace {
struct FitDebugInfo : segno::impl::SegnoFitDebugInfoBase<FitDebugInfo> {
  using Base::Base;

  void runOnOperation() override {
    ModuleOp module = getOperation();
    Location unknown = UnknownLoc::get(&getContext());
    mapLocations(module.getBodyRegion(), [&](Location loc) {
      return isLibraryLoc(loc) ? unknown : loc;
    });
    if (DISubprogramAttr any = findSubprogram(module))
      return fitSubprograms(lineTables ? any : nullptr);
    if (!lineTables)
      return;
    llvm::for_each(module.getOps<LLVM::LLVMFuncOp>(), simplifyLocations);
    OpPassManager upstream(ModuleOp::getOperationName());
    upstream.addPass(LLVM::createDIScopeForLLVMFuncOpPass());
    if (failed(runPipeline(upstream, module)))
      signalPassFailure();
  }

  /// `fallback` is the model for a function that names no subprogram.
  void fitSubprograms(DISubprogramAttr fallback) {
    DenseSet<Attribute> taken;
    for (auto function : getOperation().getOps<LLVM::LLVMFuncOp>()) {
      DISubprogramAttr model = findSubprogram(function);
      if (function.isExternal() || (!model && !fallback))
        continue;
      auto own =
          function.getLoc()->findInstanceOf<FusedLocWith<DISubprogramAttr>>();
      placeOps(function,
               own && taken.insert(own.getMetadata()).second
                   ? own.getMetadata()
                   : addSubprogram(function, model ? model : fallback));
    }
  }
};
} // namespace
