//===- Listing.cpp - A stage of a program, as Racket ----------------------===//

#include "Frontend/Scheme/Listing/Listing.h"

#include "Frontend/Scheme/Expander/Listed.h"
#include "Frontend/Scheme/Listing/Flow.h"
#include "Frontend/Scheme/Listing/Printer.h"
#include "Frontend/Scheme/Listing/Translations.h"
#include "mlir/Pass/PassManager.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

using namespace mlir;

namespace segno::frontend {

LogicalResult runPass(ModuleOp module, std::unique_ptr<Pass> pass) {
  PassManager pm(module->getName());
  pm.enableVerifier(false);
  pm.addPass(std::move(pass));
  return pm.run(module);
}

/// An op of no known meaning keeps alive the definitions that nothing calls.
static LogicalResult runAxioms(ModuleOp module, SegnoAxiomsOptions options) {
  SetVector<Operation *> reached;
  LambdaOp main = getMain(module);
  findStaticUses(main, reached);
  SmallVector<Value> unreached;
  for (LambdaOp lambda : module.getOps<LambdaOp>())
    if (lambda != main && !getWritten(lambda) && !reached.contains(lambda))
      unreached.push_back(lambda);
  auto builder = OpBuilder::atBlockEnd(module.getBody());
  Operation *keeper = builder.create(
      module.getLoc(), builder.getStringAttr("listing.keep"), unreached);
  options.lift = false;
  LogicalResult result = runPass(module, createSegnoAxioms(std::move(options)));
  keeper->erase();
  return result;
}

LogicalResult applyAxioms(ModuleOp module, ArrayRef<StringRef> names) {
  SegnoAxiomsOptions options;
  options.disable.emplace_back("all");
  for (StringRef name : names)
    options.enable.emplace_back(name);
  return runAxioms(module, std::move(options));
}

LogicalResult flattenLets(ModuleOp module) {
  return applyAxioms(
      module, {"beta-let", "eta-let", "assoc", "beta-lift", "beta-flat"});
}

/// Puts each clause of a `match` that only one place falls into at that place.
static void inlineClauses(ModuleOp module) {
  SmallVector<LambdaOp> clauses;
  walkListed(module, [&](Operation *op) {
    if (auto lambda = dyn_cast<LambdaOp>(op);
        lambda && !lambda.getName() && lambda.getParameters().empty() &&
        !isa<ModuleOp>(op->getParentOp()) && lambda->hasOneUse())
      clauses.push_back(lambda);
  });
  for (LambdaOp clause : clauses) {
    auto call = dyn_cast<ApplyOp>(*clause->user_begin());
    if (!call || call.getCallee() != clause || !call.getArgs().empty())
      continue;
    Block &body = clause.getBody().front();
    call->getBlock()->getOperations().splice(call->getIterator(),
                                             body.getOperations(), body.begin(),
                                             body.back().getIterator());
    call->replaceAllUsesWith(body.back().getOperands());
    call.erase();
    clause.erase();
  }
}

static OwningOpRef<ModuleOp> read(llvm::MemoryBufferRef source,
                                  MLIRContext *context,
                                  const ListingOptions &options) {
  llvm::SourceMgr sources;
  sources.AddNewSourceBuffer(llvm::MemoryBuffer::getMemBuffer(
                                 source, /*RequiresNullTerminator=*/false),
                             SMLoc());
  OwningOpRef<ModuleOp> module = importForListing(sources, context, options);
  if (module)
    inlineClauses(*module);
  return module;
}

static FailureOr<SourcedText> printDirectStyle(ModuleOp module,
                                               PrintOptions options) {
  Flow(module).markSeveralValues(module, /*marksParameters=*/true);
  removeOpaqueCode(module);
  return printProgram(module, options);
}

FailureOr<SourcedText> listModule(ModuleOp module) {
  OwningOpRef<ModuleOp> copy = module.clone();
  return printDirectStyle(*copy, {});
}

static FailureOr<SourcedText> showCCS(llvm::MemoryBufferRef source,
                                      MLIRContext *context, StringRef system) {
  ListingOptions options;
  options.system = system;
  options.listsDispatch = true;
  options.along.insert_range(
      ArrayRef<StringRef>{"abort", "call-with-current-continuation",
                          "call-with-escape-continuation"});
  while (OwningOpRef<ModuleOp> module = read(source, context, options)) {
    ToCCSResult result = translateToCCS(*module, options.along);
    if (result == ToCCSResult::NeedsMore)
      continue;
    if (result == ToCCSResult::Failed)
      break;
    bool hasLevels = result == ToCCSResult::HasLevels;
    FailureOr<SourcedText> text =
        printProgram(*module, {.isForSegno = hasLevels});
    if (failed(text) || !hasLevels)
      return text;
    // The image, as a plain program, is what the next level translates.
    std::string name = (source.getBufferIdentifier() + " (in CCS)").str();
    return showCCS(llvm::MemoryBufferRef(text->text, name), context, system);
  }
  return failure();
}

FailureOr<SourcedText> showStage(llvm::MemoryBufferRef source,
                                 MLIRContext *context,
                                 const ShowOptions &options) {
  if (options.stage == Stage::CCS)
    return showCCS(source, context, options.system);
  ListingOptions listing;
  listing.system = options.system;
  OwningOpRef<ModuleOp> module = read(source, context, listing);
  if (!module)
    return failure();

  if (options.stage == Stage::DirectStyle) {
    if (failed(translateFromCCS(*module, options.continuationNames)))
      return failure();
    return printProgram(*module, {.nesting = PrintOptions::All});
  }
  if (options.stage == Stage::Kernel) {
    if (failed(runPass(*module, createSegnoKernel())))
      return failure();
    return printDirectStyle(*module, {.nesting = PrintOptions::None});
  }
  if (options.beforeAxioms)
    options.beforeAxioms(*module);
  SegnoAxiomsOptions axioms;
  llvm::append_range(axioms.disable, options.disabledAxioms);
  if ((*module)->hasAttr(observesControlAttr)) {
    axioms.disable.emplace_back("all");
    for (const char *name : {"beta-let", "assoc", "beta-lift", "beta-flat",
                             "beta-omega", "delta", "if-true", "if-false"})
      if (!llvm::is_contained(options.disabledAxioms, name) &&
          !llvm::is_contained(options.disabledAxioms, "all"))
        axioms.enable.emplace_back(name);
  }
  if (failed(runAxioms(*module, std::move(axioms))))
    return failure();
  return printDirectStyle(*module, {});
}

} // namespace segno::frontend
