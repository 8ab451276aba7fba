//===- KeptControl.cpp - Control that a program can observe ---------------===//

#include "Frontend/Scheme/Expander/KeptControl.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace segno::frontend {

/// The library's procedures that the operators become.
static constexpr StringLiteral promptProcedures[] = {
    "%keep-prompts", "%kept-reset",   "%kept-shift",
    "%kept-shift0",  "%kept-control", "%kept-control0"};
static constexpr StringLiteral otherProcedures[] = {
    "%keep-everything", "%kept-callcc", "%kept-escape", "%kept-mark"};

static bool containsAny(Exprs exprs, function_ref<bool(const Expr *)> isIt) {
  return any_of(exprs, [&](const Expr *expr) {
    return isIt(expr) || containsAny(expr->operands, isIt);
  });
}

/// Returns the variable that `expr` calls by name, or null.
static const Variable *getCallee(const Expr *expr) {
  return expr->kind == Expr::Call && expr->operands[0]->kind == Expr::Ref
             ? expr->operands[0]->variable()
             : nullptr;
}

/// Returns true for an operator that looks for a prompt.
static bool isOperator(const Expr *expr) {
  return expr->kind == Expr::Shift || expr->kind == Expr::Abort ||
         (expr->kind == Expr::CallCC && !expr->op.escape);
}

namespace {
/// Looks through a program for what can observe its control.
class Survey {
public:
  Survey(Exprs statements, Expander &e) : statements(statements), e(e) {}

  Kept run();

private:
  /// Returns null unless the program uses the library's procedure.
  const Variable *find(StringRef name) {
    return e.isUsed(name) ? e.useLibrary(name, Library::getLoc()) : nullptr;
  }
  bool isUsers(const Expr *expr) { return !e.sources.isInLibrary(expr->loc); }
  bool usesUnless(StringRef name, function_ref<bool(Exprs)> isHarmless);
  bool raises(const Expr *expr);
  bool alwaysRaises(const Expr *expr);
  bool promptsForErrors();
  bool mayReachPrompt(const Expr *handler);

  Exprs statements;
  Expander &e;
  SmallVector<const Variable *, 2> raisers;
};
} // namespace

Kept Survey::run() {
  if (find("%kept-mark") || find("call-with-continuation-barrier") ||
      find("call-in-continuation") || find("continuation-marks") ||
      usesUnless("continuation-prompt-available?",
                 [](Exprs arguments) { return arguments.size() < 2; }))
    return Kept::Everything;
  auto staysInside = [&](Exprs arguments) {
    return arguments.empty() || !mayReachPrompt(arguments[0]);
  };
  if (usesUnless("call-with-exception-handler", staysInside) ||
      usesUnless("with-exception-handler", staysInside) ||
      (!e.dialect.isForeign() && promptsForErrors()))
    return Kept::Prompts;
  return Kept::Nothing;
}

/// Returns true if the program uses a procedure of the library, other than by
/// calls whose arguments are harmless.
bool Survey::usesUnless(StringRef name, function_ref<bool(Exprs)> isHarmless) {
  const Variable *procedure = find(name);
  const Expr *harmlessCallee = nullptr;
  return procedure && containsAny(statements, [&](const Expr *expr) {
           if (getCallee(expr) == procedure && !expr->spreads &&
               isHarmless(expr->operands.drop_front()))
             harmlessCallee = expr->operands[0];
           return expr->kind == Expr::Ref && expr->variable() == procedure &&
                  expr != harmlessCallee;
         });
}

bool Survey::raises(const Expr *expr) {
  return isUsers(expr) && is_contained(raisers, getCallee(expr));
}

/// Returns true if `expr` raises whichever way its tests go, and under no
/// handler of its own.
bool Survey::alwaysRaises(const Expr *expr) {
  if (expr->isProcedure() || expr->kind == Expr::Mark)
    return false;
  return raises(expr) ||
         any_of(expr->kind == Expr::If ? expr->operands.take_front()
                                       : expr->operands,
                [&](const Expr *each) { return alwaysRaises(each); });
}

/// Returns true if a prompt may be there to stop exceptions. Keeping the resets
/// of a program that shifts makes it much slower, so that takes some evidence,
/// unless the user has asked for Racket's meaning. A listing needs the ops.
bool Survey::promptsForErrors() {
  if (e.dialect.isNamed && e.dialect.system == "racket" && !e.listed)
    return true;
  for (StringRef name : {"raise", "error"})
    if (const Variable *raiser = find(name))
      raisers.push_back(raiser);
  bool hasOperator = containsAny(statements, [&](const Expr *expr) {
    return isOperator(expr) && expr->op.kind != ShiftKind::Segment &&
           (expr->operands.size() == 1 || expr->operands[0]->kind != Expr::Ref);
  });
  bool namesDefault = find("default-continuation-prompt-tag") != nullptr;
  auto hasOwnTag = [&](Exprs arguments) {
    return arguments.size() > 1 && !namesDefault;
  };
  if (usesUnless("call-with-continuation-prompt", hasOwnTag) &&
      (!hasOperator ||
       containsAny(statements, [&](const Expr *expr) { return raises(expr); })))
    return true;
  return containsAny(statements, [&](const Expr *expr) {
    return expr->kind == Expr::Reset && expr->operands.size() == 1 &&
           isUsers(expr) && (!hasOperator || alwaysRaises(expr->last()));
  });
}

/// Returns true if a handler names an operator, or calls a procedure of the
/// user's that is not known.
bool Survey::mayReachPrompt(const Expr *handler) {
  DenseMap<const Variable *, Expr *> procedures;
  DenseSet<const Variable *> escapes;
  containsAny(statements, [&](const Expr *expr) {
    if (expr->isFixedDefinition() &&
        (expr->last()->isProcedure() || expr->variable()->isLibrary))
      procedures[expr->variable()] = expr->last();
    else if (expr->kind == Expr::CallCC && expr->op.escape)
      escapes.insert(expr->variable());
    return false;
  });
  auto isKnown = [&](const Expr *callee) {
    return callee->isProcedure() || (callee->kind == Expr::Ref &&
                                     (procedures.contains(callee->variable()) ||
                                      escapes.contains(callee->variable())));
  };

  SetVector<const Expr *> reached;
  auto mayReach = [&](const Expr *expr) {
    if (expr->kind == Expr::Ref && procedures.contains(expr->variable()))
      reached.insert(procedures[expr->variable()]);
    return isOperator(expr) || (expr->kind == Expr::Call && isUsers(expr) &&
                                !isKnown(expr->operands[0]));
  };
  reached.insert(handler);
  for (size_t i = 0; i < reached.size(); ++i)
    if (mayReach(reached[i]) || containsAny(reached[i]->operands, mayReach))
      return true;
  return !isKnown(handler);
}

Kept useKeptControl(Exprs statements, Expander &e) {
  Kept kept = Survey(statements, e).run();
  if (kept >= Kept::Prompts)
    for (StringRef name : promptProcedures)
      e.useLibrary(name, Library::getLoc());
  if (kept >= Kept::Prompts && e.dialect.isForeign())
    e.useLibrary("%end-on-errors", Library::getLoc());
  if (kept == Kept::Everything)
    for (StringRef name : otherProcedures)
      e.useLibrary(name, Library::getLoc());
  return kept;
}

namespace {
class Keeper {
public:
  Keeper(Kept kept, Expander &e) : keepsAll(kept == Kept::Everything), e(e) {}

  Expr *call(const CoreBuilder &b, StringRef name, Exprs arguments) {
    return b.call(b.ref(e.useLibrary(name, Library::getLoc())), arguments);
  }

  void visit(Expr *expr, bool isTail) {
    CoreBuilder b(e.arena, expr->loc);
    if (Expr *replacement = rewrite(b, expr))
      *expr = *replacement;
    for (auto [index, operand] : enumerate(expr->operands))
      visit(operand, isTailOperand(expr, index, isTail));
    if (keepsAll && !isTail && !e.sources.isInLibrary(expr->loc) &&
        (expr->kind == Expr::Call || expr->kind == Expr::KeywordCall)) {
      Expr *results = b.make(Expr::Pack, e.arena.make<Expr>(*expr));
      *expr = *b.make(Expr::Unpack, b.primitive("%returned", results));
    }
  }

private:
  static bool isTailOperand(const Expr *expr, size_t index, bool isTail) {
    if (expr->kind == Expr::If)
      return isTail && index > 0;
    return index + 1 == expr->operands.size() &&
           (expr->kind == Expr::Lambda ||
            (expr->kind == Expr::Block && isTail));
  }

  /// Returns null for an expression that stays as it is.
  Expr *rewrite(const CoreBuilder &b, const Expr *expr) {
    auto body = [&] {
      return b.lambda(expr->variables, /*hasRest=*/false, expr->last(), "");
    };
    if (keepsAll && expr->kind == Expr::CallCC)
      return call(b, expr->op.escape ? "%kept-escape" : "%kept-callcc", body());
    if (keepsAll && expr->kind == Expr::Mark && expr->op.shadows)
      return call(b, "%kept-mark",
                  {expr->operands[0], expr->operands[1], body()});
    if ((expr->kind != Expr::Reset && expr->kind != Expr::Shift) ||
        expr->op.kind == ShiftKind::Segment)
      return nullptr;

    // A program's own tag is checked first. A bare variable is the library's.
    Expr *key = expr->operands.size() == 2 ? expr->operands[0]
                                           : b.atom(Syntax::Boolean);
    if (key->kind == Expr::Ref)
      return nullptr;
    Expr *level = b.atom(Syntax::Integer, expr->op.zero ? 0 : expr->op.level);
    StringRef name =
        expr->kind == Expr::Reset ? "reset" : stringifyShiftKind(expr->op.kind);
    return call(b, ("%kept-" + name).str(), {key, level, body()});
  }

  bool keepsAll;
  Expander &e;
};
} // namespace

void keepControl(Kept kept, Expr *program, Expander &e) {
  if (kept == Kept::Nothing)
    return;
  Keeper keeper(kept, e);
  keeper.visit(program, /*isTail=*/false);
  SmallVector<Expr *> statements = {keeper.call(
      {e.arena, Library::getLoc()},
      kept == Kept::Prompts ? "%keep-prompts" : "%keep-everything", {})};
  if (e.dialect.isForeign())
    statements.push_back(
        keeper.call({e.arena, Library::getLoc()}, "%end-on-errors", {}));
  append_range(statements, program->operands);
  program->operands = e.arena.copy<Expr *>(statements);
}

} // namespace segno::frontend
