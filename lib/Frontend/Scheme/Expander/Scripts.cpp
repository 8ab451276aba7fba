//===- Scripts.cpp - What a file with no #lang line imports ---------------===//
//
// A script starts with every name. Where Racket, Guile and Gauche give one name
// different meanings, it has Racket's until an import shows which system it was
// written for.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Expander/Modules.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace segno::frontend {

static constexpr StringLiteral guile = "script/guile", gauche = "script/gauche";

static void importModule(Expander &e, StringRef name, Module &script) {
  addImports(e.library.getExports(name).value_or(Exports()), script);
}

void importScriptLanguage(Expander &e, Module &script) {
  for (StringRef name : std::initializer_list<StringRef>{
           gauche, guile, "racket", "racket/control", "racket/generator",
           "r7rs", "script/common"})
    importModule(e, name, script);
}

/// Spells `(srfi 1)`, `(srfi srfi-1)`, `srfi-1` and `srfi.1` all as the last.
static std::string spell(const Syntax *name) {
  std::string text;
  for (const Syntax *part : name->isPair() ? name->items : Forms(name)) {
    text += text.empty() ? "" : ".";
    text += part->kind == Syntax::Integer ? std::to_string(part->integer)
                                          : part->text.str();
  }
  for (StringRef prefix : {"srfi.srfi-", "srfi-"})
    if (StringRef number = text; number.consume_front(prefix))
      return ("srfi." + number).str();
  return text;
}

static bool isSupported(StringRef library) {
  // With `eval`, `load` and so on, it is the use of a name that is refused.
  auto isAmong = [&](StringRef prefix, StringRef names) {
    return library.starts_with(prefix) &&
           is_contained(split(names, ' '), library.drop_front(prefix.size()));
  };
  return isAmong("scheme.", "base case-lambda char complex cxr eval file "
                            "inexact lazy list load process-context r5rs read "
                            "repl time write") ||
         isAmong("srfi.", "1 2 8 9 11 16 23 26 34 39") ||
         isAmong("ice-9.", "and-let-star control format match optargs "
                           "pretty-print q rdelim receive") ||
         isAmong("gauche.", "base parameter partcont") ||
         isAmong("util.", "match");
}

static void importLibrary(Expander &e, const Syntax *spec, Module &script) {
  while (spec->items.size() > 1 && spec->items[1]->isPair() &&
         (spec->headText() == "only" || spec->headText() == "except"))
    spec = spec->items[1];
  if (spec->items.size() == 3 && spec->items[1]->isKeyword("select") &&
      all_of(spec->items[2]->items, std::mem_fn(&Syntax::isIdentifier)))
    spec = spec->items[0];
  if (spec->isPair() && any_of(spec->items, std::mem_fn(&Syntax::isPair)))
    return (void)e.error(spec, "renaming an import is not supported");

  std::string name = spell(spec);
  if (!isSupported(name))
    e.error(spec, "the library `" + name + "` is not supported");
  if (name == "srfi.1" || name == "scheme.list")
    importModule(e, "srfi/1", script);
  if (StringRef(name).starts_with("gauche."))
    importModule(e, gauche, script);
  if (StringRef(name).ends_with(".match"))
    importModule(e, "script/match", script);
}

void declareScriptImport(Expander &e, const Syntax *form,
                         SourceModule &script) {
  StringRef keyword = form->headText();
  script.isForGauche |= keyword == "use";
  if (keyword != "import")
    importModule(e, keyword == "use" ? gauche : guile, script);
  for (auto [before, spec] : zip(form->items, form->items.drop_front()))
    if (keyword != "define-module" || before->isKeyword("use-module"))
      importLibrary(e, spec, script);
}

} // namespace segno::frontend
