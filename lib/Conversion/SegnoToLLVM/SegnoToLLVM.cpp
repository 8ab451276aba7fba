//===- SegnoToLLVM.cpp - Lowers contracted CCS to the LLVM dialect --------===//
//
// Closures.h plans the closures, ModuleEmitter.h and FunctionEmitter.h follow
// the plan, and Machine.h is the run-time model that they emit for. The new
// functions are written beside the old ones, which are then erased.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "Conversion/SegnoToLLVM/Packing.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOTOLLVM
#include "segno/Conversion/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

namespace {
struct SegnoToLLVMPass : segno::impl::SegnoToLLVMBase<SegnoToLLVMPass> {
  using Base::Base;

  void runOnOperation() override {
    ModuleOp module = getOperation();
    SmallVector<Operation *> old;
    for (Operation &op : module.getOps())
      if (isa_and_nonnull<SegnoDialect, scheme::SchemeDialect>(
              op.getDialect()) ||
          op.hasTrait<OpTrait::ConstantLike>())
        old.push_back(&op);
    if (old.empty())
      return;
    if (!module->removeAttr(SegnoDialect::contractedAttrName) &&
        !module.getOps<LambdaOp>().empty()) {
      module.emitOpError("is not contracted CCS; run --segno-cps and "
                         "--segno-contract first");
      return signalPassFailure();
    }

    packLiveValues(module);
    if (failed(ModuleEmitter(module, speculate).run()))
      return signalPassFailure();
    for (Operation *op : old)
      op->dropAllReferences();
    // From the inside out, as each erased op walks all that it still holds.
    for (Operation *op : old)
      op->walk([](Operation *inner) { inner->erase(); });
  }
};
} // namespace
