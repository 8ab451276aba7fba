//===- LambdaForms.cpp - lambda and case-lambda ---------------------------===//

#include "Frontend/Scheme/Expander/Expander.h"

using namespace llvm;

namespace segno::frontend {
namespace {

/// Binds a lambda's parameters. A default value sees the parameters before it.
class Parameters {
public:
  explicit Parameters(Expander &e) : e(e) {}

  void add(const Syntax *formals) {
    Forms items = formals->kind == Syntax::List ? formals->items : Forms();
    while (!items.empty()) {
      const Syntax *item = items.consume_front();
      if (item->kind != Syntax::Keyword)
        addPositional(item);
      else if (items.empty())
        e.error(item, "expected a parameter after this keyword");
      else
        addKeyword(item, items.consume_front());
    }
    if (const Syntax *rest =
            formals->kind == Syntax::List ? formals->tail : formals) {
      positional.push_back(e.bindVariable(rest));
      signature.hasRest = true;
    }
  }

  Expr *finish(const Syntax *form, Expr *body) {
    append_range(byKeyword, positional);
    CoreBuilder b = e.at(form);
    Expr *lambda = b.make(Expr::Lambda, b.block(defaults, body), byKeyword);
    lambda->signature = signature;
    lambda->signature.keywords = e.arena.copy<Signature::Keyword>(keywords);
    return lambda;
  }

private:
  static bool hasDefault(const Syntax *parameter) {
    return parameter->isList() && parameter->items.size() == 2;
  }

  Variable *bind(const Syntax *parameter) {
    if (!hasDefault(parameter))
      return e.bindVariable(parameter);
    CoreBuilder b = e.at(parameter);
    Variable *given = b.variable();
    Expr *isAbsent =
        b.primitive("eq?", {b.ref(given), b.atom(Syntax::Undefined)});
    Expr *value =
        b.branch(isAbsent, e.expand(parameter->items[1]), b.ref(given));
    Variable *variable = e.bindVariable(parameter->items[0]);
    nameProcedures(value, variable);
    defaults.push_back(b.define(variable, value));
    return given;
  }

  void addPositional(const Syntax *parameter) {
    if (!hasDefault(parameter) && signature.optional != 0)
      e.error(parameter, "a parameter after an optional one needs a default");
    ++(hasDefault(parameter) ? signature.optional : signature.required);
    positional.push_back(bind(parameter));
  }

  void addKeyword(const Syntax *keyword, const Syntax *parameter) {
    if (any_of(keywords, [&](const Signature::Keyword &known) {
          return known.name == keyword->text;
        }))
      e.error(keyword, "this keyword is given twice");
    keywords.push_back({keyword->text, !hasDefault(parameter)});
    byKeyword.push_back(bind(parameter));
    e.keywordSupport.bind = e.useLibrary("%bind-keywords", keyword->loc);
  }

  Expander &e;
  Signature signature;
  SmallVector<Signature::Keyword, 2> keywords;
  SmallVector<Variable *> byKeyword, positional;
  SmallVector<Expr *, 2> defaults;
};

/// `parts` are the formals and then the body.
Expr *expandClause(Expander &e, const Syntax *form, Forms parts) {
  Scope scope = e.openScope();
  Parameters parameters(e);
  parameters.add(parts.front());
  return parameters.finish(form, e.expandBody(form, parts.drop_front()));
}

bool isPlain(const Signature &signature) {
  return signature.optional == 0 && signature.keywords.empty();
}

Expr *markAnonymous(Expr *procedure) {
  procedure->isAnonymous = true;
  return procedure;
}

Expr *expandLambda(Expander &e, const Syntax *form) {
  if (form->items.size() < 2)
    return e.badSyntax(form, "(parameter ...) body ...+");
  Expr *lambda = expandClause(e, form, form->items.drop_front());
  return markAnonymous(isPlain(lambda->signature)
                           ? lambda
                           : e.at(form).make(Expr::CaseLambda, lambda));
}

Expr *expandCaseLambda(Expander &e, const Syntax *form) {
  SmallVector<Expr *> clauses;
  for (const Syntax *clause : form->items.drop_front()) {
    if (!clause->isList() || clause->items.empty())
      return e.badSyntax(form, "[(parameter ...) body ...+] ...");
    clauses.push_back(expandClause(e, clause, clause->items));
    if (!isPlain(clauses.back()->signature))
      e.error(clause, "a clause of `case-lambda` cannot have optional or "
                      "keyword parameters");
  }
  return markAnonymous(e.at(form).make(Expr::CaseLambda, clauses));
}

/// (%absent) is what a worker is given for an argument that was left out.
Expr *expandAbsent(Expander &e, const Syntax *form) {
  return e.at(form).atom(Syntax::Undefined);
}

/// (%as-generator (lambda ...)) is a procedure for which `%generator?` holds,
/// and so for the other kinds.
template <scheme::ProcedureKind Kind>
Expr *expandOfKind(Expander &e, const Syntax *form) {
  Expr *procedure = e.expand(form->items.back());
  assert(procedure->isProcedure() && "expected a lambda or a case-lambda");
  procedure->procedureKind = Kind;
  return procedure;
}

constexpr SpecialForm forms[] = {
    {"%absent", expandAbsent},
    {"%as-continuation", expandOfKind<scheme::ProcedureKind::Continuation>},
    {"%as-generator", expandOfKind<scheme::ProcedureKind::Generator>},
    {"%as-parameter", expandOfKind<scheme::ProcedureKind::Parameter>},
    {"lambda", expandLambda},
    {"λ", expandLambda},
    {"case-lambda", expandCaseLambda},
};

} // namespace

ArrayRef<SpecialForm> getLambdaForms() { return forms; }

} // namespace segno::frontend
