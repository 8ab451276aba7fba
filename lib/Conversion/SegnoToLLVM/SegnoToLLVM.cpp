//===- SegnoToLLVM.cpp - Lowers closed CCS to the LLVM dialect ------------===//
//
// ModuleEmitter.h starts from the exports, FunctionEmitter.h emits each code
// that they reach, and Machine.h is the run-time model that they emit for. The
// ops of a dynamic language go to its `Language`. The new functions are written
// beside the old ones, which are then erased.
//
//===----------------------------------------------------------------------===//

#include "Conversion/Linkage.h"
#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Transforms/RegionUtils.h"
#include "segno/Conversion/Passes.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOTOLLVM
#include "segno/Conversion/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// A language that a program links may define this, and then needs no
/// registration by the client.
extern "C" LLVM_ATTRIBUTE_WEAK void
segno_register_linked_language(DialectRegistry &registry);

using Languages = DialectInterfaceCollection<LanguageInterface>;

bool segno::makesDynamicCalls(Operation *op) {
  if (auto call = dyn_cast<CallOp>(op))
    return isa<AnyType>(call.getCallee().getType());
  auto code = dyn_cast<CodeOp>(op);
  return code && isa<AnyType>(code.getClosureType());
}

/// Returns the only loaded language for the sake of `caller`, or else the only
/// one that is no fallback.
static FailureOr<const LanguageInterface *>
chooseLoaded(const Languages &languages, Operation *caller) {
  auto candidates = llvm::to_vector(llvm::make_pointer_range(languages));
  if (candidates.size() > 1)
    llvm::erase_if(candidates, std::mem_fn(&LanguageInterface::isFallback));
  if (candidates.size() == 1)
    return candidates.front();
  if (languages.begin() == languages.end())
    return caller->emitOpError("is dynamically typed, but no dialect with a "
                               "LanguageInterface is loaded");
  return caller->emitOpError("is dynamically typed, but several languages are "
                             "loaded; give the module an attribute of one");
}

/// Returns the language whose ops the module has, or whose attribute it bears.
/// Returns null if it needs none.
static FailureOr<const LanguageInterface *> findLanguage(ModuleOp module) {
  Languages languages(module.getContext());
  const LanguageInterface *found = nullptr;
  auto note = [&](Dialect *dialect, Operation *op) -> LogicalResult {
    if (!dialect || (found && dialect == found->getDialect()))
      return success();
    const auto *own = dialect->getRegisteredInterface<LanguageInterface>();
    if (own && found)
      return op->emitOpError() << "cannot share a module with the language '"
                               << found->getDialect()->getNamespace() << "'";
    found = own ? own : found;
    return success();
  };
  for (NamedAttribute attribute : module->getDiscardableAttrs())
    if (failed(note(attribute.getNameDialect(), module)))
      return failure();
  Operation *caller = nullptr;
  WalkResult search = module.walk([&](Operation *op) -> WalkResult {
    if (!found && !caller && makesDynamicCalls(op))
      caller = op;
    return note(op->getDialect(), op);
  });
  if (search.wasInterrupted())
    return failure();
  return found || !caller ? found : chooseLoaded(languages, caller);
}

/// Returns the module's own ops that the lowering replaces.
static FailureOr<SmallVector<Operation *>>
findReplaced(ModuleOp module, const LanguageInterface *language) {
  auto isReplaced = [&](Operation *op) {
    return isa_and_nonnull<SegnoDialect>(op->getDialect()) ||
           (language && op->getDialect() == language->getDialect()) ||
           op->hasTrait<OpTrait::ConstantLike>();
  };
  SmallVector<Operation *> replaced;
  for (Operation &op : module.getOps()) {
    if (isReplaced(&op)) {
      replaced.push_back(&op);
      continue;
    }
    bool usesReplaced = false;
    auto check = [&](OpOperand *use) {
      usesReplaced |= isReplaced(use->get().getDefiningOp());
    };
    for (OpOperand &use : op.getOpOperands())
      check(&use);
    if (!op.hasTrait<OpTrait::IsIsolatedFromAbove>())
      visitUsedValuesDefinedAbove(op.getRegions(), check);
    if (usesReplaced)
      return op.emitOpError("stands in the module, where it would never run");
  }
  return replaced;
}

namespace {
struct SegnoToLLVMPass : segno::impl::SegnoToLLVMBase<SegnoToLLVMPass> {
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    Base::getDependentDialects(registry);
    if (segno_register_linked_language)
      segno_register_linked_language(registry);
  }

  void runOnOperation() override {
    if (failed(close(getOperation())) || failed(lower(getOperation())))
      signalPassFailure();
  }

  LogicalResult close(ModuleOp module) {
    if (module.getOps<LambdaOp>().empty() && module.getOps<LetRecOp>().empty())
      return success();
    FailureOr<const LanguageInterface *> language = findLanguage(module);
    if (failed(language))
      return failure();
    OpPassManager pm(ModuleOp::getOperationName());
    if (*language && module->hasAttr(SegnoDialect::contractedAttrName))
      (*language)->populateAnnotation(pm, speculate);
    pm.addPass(createSegnoSplitFunctions());
    pm.addPass(createSegnoPackLiveValues());
    pm.addPass(createSegnoConvertClosures());
    return runPipeline(pm, module);
  }

  LogicalResult lower(ModuleOp module) {
    module->removeAttr(SegnoDialect::contractedAttrName);
    FailureOr<const LanguageInterface *> language = findLanguage(module);
    if (failed(language))
      return failure();
    ExactCopies exactCopies;
    if (*language && speculate && !module->hasAttr(tracedAttrName))
      if (auto *lists = dyn_cast<RestListInterface>((*language)->getDialect()))
        exactCopies = addExactCopies(module, *lists);
    FailureOr<SmallVector<Operation *>> old = findReplaced(module, *language);
    if (failed(old))
      return failure();
    if (!module.getOps<ExportOp>().empty() &&
        failed(
            ModuleEmitter(module, *language, speculate, std::move(exactCopies))
                .run()))
      return failure();
    for (Operation *op : *old)
      op->dropAllReferences();
    // From the inside out, as each erased op walks all that it still holds.
    for (Operation *op : *old)
      op->walk([](Operation *inner) { inner->erase(); });
    if (module->hasAttr(threadHeapAttrName))
      useThreadRuntime(module);
    return success();
  }
};
} // namespace
