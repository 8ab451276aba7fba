//===- Modules.h - Files, submodules, require and provide -------*- C++ -*-===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_MODULES_H
#define SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_MODULES_H

#include "Frontend/Scheme/Expander/Expander.h"

namespace segno::frontend {

class ModuleLoader;

struct SourceModule : Module {
  enum State : uint8_t { Declared, Expanding, Expanded };

  ModuleLoader *loader = nullptr;
  State state = Declared;
  /// Null for a script, and for a submodule that sees into its parent.
  const Syntax *language = nullptr;
  std::vector<const Syntax *> forms;
  /// The module that this one is written in.
  SourceModule *enclosing = nullptr;
  llvm::StringMap<SourceModule *> submodules;
  std::vector<const Syntax *> provideSpecs;
  /// A script with Gauche's `use`, whose procedure `main` runs last.
  bool isForGauche = false;
};

void addImports(const Exports &exports, Module &module);
/// Gives a script the names that it has before it imports anything.
void importScriptLanguage(Expander &e, Module &script);
/// `import`, `use`, `use-modules` and `define-module`.
void declareScriptImport(Expander &e, const Syntax *form, SourceModule &script);

/// Adds each module's forms to the program, after those of the modules that it
/// requires. A submodule is expanded only if something runs it.
class ModuleLoader {
public:
  explicit ModuleLoader(Expander &e) : e(e) {}

  /// Adds the main file, and then its submodule `main`, as `racket FILE` does.
  void loadMain(StringRef text);

  SourceModule *create(SourceModule *enclosing);
  /// What a `require` spec or a language imports into `from`.
  Exports resolveImports(const Syntax *spec, SourceModule &from);

private:
  SourceModule *read(StringRef text);
  void expand(SourceModule &module);
  void importLanguage(SourceModule &module);
  void addDefinition(const Body::Item &item);
  void addExpression(const Syntax *form, bool isPrinted);
  SourceModule *findModule(const Syntax *path, SourceModule &from);
  SourceModule *findFile(const Syntax *path);
  Exports adaptImports(const Syntax *spec, SourceModule &from);
  void provide(const Syntax *spec, SourceModule &module);

  Expander &e;
  /// By real path.
  llvm::StringMap<SourceModule *> files;
  llvm::DenseSet<const Variable *> defined;
};

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_MODULES_H
