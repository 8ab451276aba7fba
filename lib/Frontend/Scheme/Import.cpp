//===- Import.cpp - The stages of the Scheme front end --------------------===//
//
// Text is decoded (Sources), read (Reader) and expanded to the core language
// (Expander, Modules), together with what it reaches of the library. The core
// is given workers, scheduled (Core.h) and emitted (Emitter).
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Import.h"

#include "Frontend/Scheme/Emitter/Emitter.h"
#include "Frontend/Scheme/Expander/Listed.h"
#include "Frontend/Scheme/Expander/Modules.h"
#include "Support/Excerpt.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Tools/mlir-translate/Translation.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"

using namespace mlir;

namespace segno::frontend {

static void loadDialects(MLIRContext *context) {
  context->loadDialect<SegnoDialect, scheme::SchemeDialect, scf::SCFDialect>();
}

static OwningOpRef<ModuleOp> importProgram(Sources &sources,
                                           const ListingOptions *listing,
                                           const ImportOptions &options) {
  std::optional<StringRef> text = sources.decodeMainFile();
  if (!text)
    return nullptr;
  Arena arena;
  Expander expander(arena, sources);
  std::optional<Listed> listed;
  if (listing)
    expander.listed = &listed.emplace(expander, *listing);
  expander.dialect.system = options.system;
  expander.dialect.isNamed = !options.system.empty();
  ModuleLoader loader(expander);
  loader.loadMain(*text, options.testLog);
  SMLoc start = SMLoc::getFromPointer(text->data());
  const Expr *program = expander.finishProgram(start);
  if (!program)
    return nullptr;
  OwningOpRef<ModuleOp> module = ModuleOp::create(sources.locate(start));
  emitProgram(program, *module, sources,
              listed ? Purpose::Listing : Purpose::Compilation);
  if (listed)
    listed->annotate(*module);
  return module;
}

static OwningOpRef<ModuleOp>
importAndReport(llvm::SourceMgr &sourceMgr, MLIRContext *context,
                const ListingOptions *listing,
                const ImportOptions &options = {}) {
  loadDialects(context);
  Sources sources(sourceMgr, context);
  OwningOpRef<ModuleOp> module = importProgram(sources, listing, options);
  sources.reportErrors();
  return module;
}

OwningOpRef<ModuleOp> importForListing(llvm::SourceMgr &sourceMgr,
                                       MLIRContext *context,
                                       const ListingOptions &options) {
  return importAndReport(sourceMgr, context, &options, {options.system});
}

OwningOpRef<ModuleOp> importWithOptions(llvm::SourceMgr &sourceMgr,
                                        MLIRContext *context,
                                        const ImportOptions &options) {
  return importAndReport(sourceMgr, context, /*listing=*/nullptr, options);
}

llvm::Error checkSystem(StringRef system) {
  if (llvm::is_contained({"", "racket", "r7rs", "guile", "chez", "chicken"},
                         system))
    return llvm::Error::success();
  return llvm::createStringError(
      "there is no --scheme=" + system +
      "; the systems are racket, r7rs, guile, chez and chicken");
}

} // namespace segno::frontend

OwningOpRef<ModuleOp> segno::importScheme(llvm::SourceMgr &sourceMgr,
                                          MLIRContext *context) {
  return frontend::importAndReport(sourceMgr, context, /*listing=*/nullptr);
}

void segno::registerSchemeTranslation() {
  TranslateToMLIRRegistration(
      "import-scheme", "Translate a Scheme program to MLIR",
      [](llvm::SourceMgr &sourceMgr,
         MLIRContext *context) -> OwningOpRef<Operation *> {
        useExcerpts(sourceMgr);
        return importScheme(sourceMgr, context);
      });
}
