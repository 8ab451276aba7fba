//===- Environment.cpp - What names mean ----------------------------------===//

#include "Frontend/Scheme/Expander/Environment.h"

namespace segno::frontend {

static Binding *findLocal(const Name *name, unsigned depth) {
  if (depth == 0)
    return nullptr;
  LocalBinding *local = name->innermost;
  while (local && local->depth > depth)
    local = local->outer;
  return local ? &local->binding : nullptr;
}

Resolution resolve(Name *name, Environment environment) {
  while (true) {
    if (Binding *local = findLocal(name, environment.depth))
      return {local, false};
    for (Module *module = environment.module; module; module = module->parent) {
      if (Binding *defined = module->definitions.lookup(name))
        return {defined, module != environment.module};
      if (Binding *imported = module->imports.lookup(name))
        return {imported, true};
    }
    if (!name->original)
      return {nullptr, false};
    environment = name->renaming->definedIn;
    name = name->original;
  }
}

Name *deriveName(const Name *model, StringRef text, Arena &arena) {
  if (!model->original)
    return arena.intern(text);
  Name *original = deriveName(model->original, text, arena);
  for (Name *alias : model->renaming->aliases)
    if (alias && alias->original == original)
      return alias;
  return arena.make<Name>(original->text, original, model->renaming);
}

Scope::~Scope() {
  for (Name *name : names)
    name->innermost = name->innermost->outer;
  --environment.depth;
  current = outer;
}

Binding *Scope::bind(Name *name, Arena &arena) {
  if (name->innermost && name->innermost->depth == environment.depth)
    return nullptr;
  names.push_back(name);
  name->innermost =
      arena.make<LocalBinding>(Binding(), environment.depth, name->innermost);
  return &name->innermost->binding;
}

} // namespace segno::frontend
