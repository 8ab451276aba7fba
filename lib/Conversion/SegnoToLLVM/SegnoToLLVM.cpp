//===- SegnoToLLVM.cpp - Lowers closed CCS to the LLVM dialect ------------===//
//
// ModuleEmitter.h starts from the exports, FunctionEmitter.h emits each code
// that they reach, and Machine.h is the run-time model that they emit for. The
// ops of a dynamic language go to its `Language`. The new functions are written
// beside the old ones, which are then erased.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Pass/PassManager.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOTOLLVM
#include "segno/Conversion/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static bool makesDynamicCalls(Operation *op) {
  if (auto call = dyn_cast<CallOp>(op))
    return isa<AnyType>(call.getCallee().getType());
  auto code = dyn_cast<CodeOp>(op);
  return code && isa<AnyType>(code.getClosureType());
}

/// Returns the language whose ops the module has. If it has none but makes
/// dynamic calls, any will do. Returns null if it needs none.
static FailureOr<const LanguageInterface *> findLanguage(ModuleOp module) {
  DialectInterfaceCollection<LanguageInterface> languages(module.getContext());
  const LanguageInterface *found = nullptr;
  Operation *caller = nullptr;
  WalkResult search = module.walk([&](Operation *op) -> WalkResult {
    if (!caller && makesDynamicCalls(op))
      caller = op;
    if (found && op->getDialect() == found->getDialect())
      return success();
    const LanguageInterface *own = languages.getInterfaceFor(op);
    if (own && found)
      return op->emitOpError() << "cannot share a module with the language '"
                               << found->getDialect()->getNamespace() << "'";
    found = own ? own : found;
    return success();
  });
  if (search.wasInterrupted())
    return failure();
  if (found || !caller)
    return found;
  if (languages.begin() == languages.end())
    return caller->emitOpError("is dynamically typed, but no dialect with a "
                               "LanguageInterface is loaded");
  return &*languages.begin();
}

namespace {
struct SegnoToLLVMPass : segno::impl::SegnoToLLVMBase<SegnoToLLVMPass> {
  using Base::Base;

  void runOnOperation() override {
    if (failed(close(getOperation())) || failed(lower(getOperation())))
      signalPassFailure();
  }

  LogicalResult close(ModuleOp module) {
    if (module.getOps<LambdaOp>().empty() && module.getOps<LetRecOp>().empty())
      return success();
    OpPassManager pm(ModuleOp::getOperationName());
    pm.addPass(createSegnoPackLiveValues());
    pm.addPass(createSegnoConvertClosures());
    return runPipeline(pm, module);
  }

  LogicalResult lower(ModuleOp module) {
    module->removeAttr(SegnoDialect::contractedAttrName);
    FailureOr<const LanguageInterface *> found = findLanguage(module);
    if (failed(found))
      return failure();
    const LanguageInterface *language = *found;
    SmallVector<Operation *> old;
    for (Operation &op : module.getOps())
      if (isa_and_nonnull<SegnoDialect>(op.getDialect()) ||
          (language && op.getDialect() == language->getDialect()) ||
          op.hasTrait<OpTrait::ConstantLike>())
        old.push_back(&op);
    if (!module.getOps<ExportOp>().empty() &&
        failed(ModuleEmitter(module, language, speculate).run()))
      return failure();
    for (Operation *op : old)
      op->dropAllReferences();
    // From the inside out, as each erased op walks all that it still holds.
    for (Operation *op : old)
      op->walk([](Operation *inner) { inner->erase(); });
    return success();
  }
};
} // namespace
