//===- ControlForms.cpp - if, and the forms behind the control operators --===//
//
// The library's macros give these their public names:
//
//   (%reset [#:zero] [#:level n] [#:at tag] body ...+)
//   (%shift [#:as kind] [#:level n] [#:at tag] k body ...+)
//   (%callcc [#:escape] k body ...+)
//   (%abort value)
//   (%wind before after body)
//   (%mark [#:shadows] key value body)
//   (%step name operand ...)    the word that segno.frames gives
//   (%step! name operand ...)   the same, for a step that gives none
//   (%apply procedure argument ... list)
//   (%pack expression)   all its results, as one value
//   (%unpack value)      those results again
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Expander/Expander.h"

using namespace llvm;

namespace segno::frontend {
namespace {

Expr *expandIf(Expander &e, const Syntax *form) {
  SmallVector<Expr *> parts = e.expandEach(form->items.drop_front());
  if (parts.size() == 2) {
    if (!e.environment.module->isScript && !e.sources.isInLibrary(form->loc))
      return e.error(form, "this `if` has no else branch; use `when`");
    parts.push_back(e.at(form).atom(Syntax::Void));
  }
  if (parts.size() != 3)
    return e.badSyntax(form, "test then else");
  // Macros leave many constant tests behind.
  if (parts[0]->kind == Expr::Constant)
    return parts[parts[0]->datum->isFalse() ? 2 : 1];
  return e.at(form).make(Expr::If, parts);
}

/// Takes the options from the front of `rest`. A tag joins `operands`.
Operator takeOptions(Expander &e, Forms &rest,
                     SmallVectorImpl<Expr *> &operands) {
  Operator op;
  auto takeFlag = [&](StringRef keyword) {
    return rest.size() > 1 && rest[0]->isKeyword(keyword) &&
           rest.consume_front();
  };
  op.zero = takeFlag("zero");
  op.escape = takeFlag("escape");
  auto take = [&](StringRef keyword) -> const Syntax * {
    if (rest.size() < 3 || !rest[0]->isKeyword(keyword))
      return nullptr;
    rest.consume_front();
    return rest.consume_front();
  };
  if (const Syntax *kind = take("as")) {
    std::optional<ShiftKind> known = symbolizeShiftKind(kind->text);
    if (!known)
      e.error(kind, "unknown kind of shift");
    op.kind = known.value_or(op.kind);
  }
  if (const Syntax *level = take("level")) {
    if (level->kind == Syntax::Integer && level->integer >= 1 &&
        level->integer <= INT32_MAX)
      op.level = level->integer;
    else
      e.error(level, "a level must be a literal positive integer");
  }
  if (const Syntax *tag = take("at"))
    operands.push_back(e.expand(tag));
  return op;
}

template <Expr::Kind Kind>
Expr *expandOperator(Expander &e, const Syntax *form) {
  Forms rest = form->items.drop_front();
  SmallVector<Expr *> operands;
  Operator op = takeOptions(e, rest, operands);
  Scope scope = e.openScope();
  SmallVector<Variable *, 1> variables;
  if (Kind != Expr::Reset && !rest.empty())
    variables.push_back(e.bindVariable(rest.consume_front()));
  operands.push_back(e.expandBody(form, rest));
  Expr *expr = e.at(form).make(Kind, operands, variables);
  expr->op = op;
  return expr;
}

template <Expr::Kind Kind>
Expr *expandUnary(Expander &e, const Syntax *form) {
  if (form->items.size() != 2)
    return e.badSyntax(form, "expression");
  return e.at(form).make(Kind, e.expand(form->items[1]));
}

template <Expr::Kind Kind>
Expr *expandExtent(Expander &e, const Syntax *form) {
  Forms rest = form->items.drop_front();
  bool shadows = rest.size() > 3 && rest.consume_front()->isKeyword("shadows");
  if (rest.size() != 3)
    return e.badSyntax(form, "expression expression body");
  Expr *expr = e.at(form).make(Kind, e.expandEach(rest));
  expr->op.shadows = shadows;
  return expr;
}

template <bool HasResult>
Expr *expandStep(Expander &e, const Syntax *form) {
  std::optional<FrameStep> step =
      form->items.size() < 2 ? std::nullopt
                             : symbolizeFrameStep(form->items[1]->text);
  if (!step)
    return e.badSyntax(form, "step operand ...");
  Expr *expr =
      e.at(form).make(Expr::Step, e.expandEach(form->items.drop_front(2)));
  expr->op.step = *step;
  expr->op.hasResult = HasResult;
  return expr;
}

/// (%expression form) keeps `form` from being taken for a definition.
Expr *expandExpression(Expander &e, const Syntax *form) {
  return e.expand(form->items.back());
}

Expr *expandApply(Expander &e, const Syntax *form) {
  if (form->items.size() < 3)
    return e.badSyntax(form, "procedure argument ... list");
  Expr *call =
      e.at(form).make(Expr::Call, e.expandEach(form->items.drop_front()));
  call->spreads = true;
  return call;
}

constexpr SpecialForm forms[] = {
    {"if", expandIf},
    {"%reset", expandOperator<Expr::Reset>},
    {"%shift", expandOperator<Expr::Shift>},
    {"%callcc", expandOperator<Expr::CallCC>},
    {"%abort", expandUnary<Expr::Abort>},
    {"%wind", expandExtent<Expr::Wind>},
    {"%mark", expandExtent<Expr::Mark>},
    {"%step", expandStep<true>},
    {"%step!", expandStep<false>},
    {"%pack", expandUnary<Expr::Pack>},
    {"%unpack", expandUnary<Expr::Unpack>},
    {"%expression", expandExpression},
    {"%apply", expandApply},
};

} // namespace

ArrayRef<SpecialForm> getControlForms() { return forms; }

} // namespace segno::frontend
