//===- CheckLibrary.cpp - Compiles the whole Scheme library ---------------===//
//
// Programs only expand what they reach, so this reaches everything. It prints
// each exported name as `MODULE syntax|value NAME`, and fails on any fault.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "Frontend/Scheme/Emitter/Emitter.h"
#include "Frontend/Scheme/Expander/Expander.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Verifier.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"

using namespace segno::frontend;

/// Reads every definition, and returns the variables among them.
static llvm::SmallVector<Variable *> useEverything(Expander &expander) {
  llvm::SmallVector<Variable *> variables;
  Module &scope = expander.library.getScope();
  for (Name *name : llvm::to_vector(make_first_range(scope.definitions)))
    if (expander.lookup(name, {&scope})->variable)
      variables.push_back(expander.useLibrary(name->text, Library::getLoc()));
  return variables;
}

static void listExports(Expander &expander) {
  for (const auto &[module, exports] : expander.library.getModules()) {
    for (auto [name, exported] : exports) {
      const Binding *binding = exported->alias ? exported->alias : exported;
      bool isValue = binding->variable ||
                     (binding->primitive && binding->primitive->arity >= 0);
      if (!isValue && !binding->macro && !binding->special &&
          !binding->structure)
        expander.sources.error(Library::getLoc(),
                               "`" + name->text + "` has no definition");
      llvm::outs() << module << (isValue ? " value " : " syntax ") << name->text
                   << "\n";
    }
  }
}

int main() {
  mlir::MLIRContext context;
  context.loadDialect<segno::scheme::SchemeDialect, mlir::scf::SCFDialect>();
  llvm::SourceMgr noFiles;
  mlir::SourceMgrDiagnosticHandler handler(noFiles, &context);
  Sources sources(noFiles, &context);
  Arena arena;
  Expander expander(arena, sources);
  for (StringRef name : expander.library.getDuplicates())
    sources.error(Library::getLoc(), "`" + name + "` is defined twice");

  llvm::SmallVector<Variable *> variables = useEverything(expander);
  listExports(expander);
  CoreBuilder b(arena, Library::getLoc());
  expander.addStatement(b.list(b.refs(variables)));
  const Expr *program = expander.finishProgram(Library::getLoc());
  sources.reportErrors();
  if (!program)
    return 1;
  mlir::OwningOpRef module =
      mlir::ModuleOp::create(mlir::UnknownLoc::get(&context));
  emitProgram(program, *module, sources);
  return failed(verify(*module)) ? 1 : 0;
}
