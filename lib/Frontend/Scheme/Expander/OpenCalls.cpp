//===- OpenCalls.cpp - Direct calls that become primitives ----------------===//
//
// As in any call, every argument is evaluated before the operation starts.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Expander/Expander.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace segno::frontend {
namespace {

/// (+ a b c) is (%+ (%+ a b) c).
Expr *openFold(const OpenCall &call, const CoreBuilder &b, Exprs arguments) {
  if (arguments.empty() && call.identity)
    return b.atom(Syntax::Integer, *call.identity);
  if (arguments.size() < 2)
    return nullptr;
  if (arguments.size() == 2)
    return b.primitive(call.primitive, arguments);
  return b.withTemporaries(arguments, [&](ArrayRef<Variable *> values) {
    Expr *result = b.ref(values.front());
    for (Variable *value : values.drop_front())
      result = b.primitive(call.primitive, {result, b.ref(value)});
    return result;
  });
}

/// (< a b c) makes both comparisons, since each checks its operands.
Expr *openComparison(const OpenCall &call, const CoreBuilder &b,
                     Exprs arguments) {
  if (arguments.size() < 2)
    return nullptr;
  if (arguments.size() == 2)
    return b.primitive(call.primitive, arguments);
  return b.withTemporaries(arguments, [&](ArrayRef<Variable *> values) {
    SmallVector<Expr *> tests;
    for (auto [left, right] : zip(values, values.drop_front()))
      tests.push_back(b.primitive(call.primitive, {b.ref(left), b.ref(right)}));
    return b.withTemporaries(tests, [&](ArrayRef<Variable *> results) {
      Expr *all = b.ref(results.front());
      for (Variable *result : results.drop_front())
        all = b.branch(all, b.ref(result), b.atom(Syntax::Boolean));
      return all;
    });
  });
}

Expr *openList(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  return b.list(arguments);
}

/// Gives the one value of `expr`, even in tail position.
Expr *single(const CoreBuilder &b, Expr *expr) {
  return b.withTemporaries(
      expr, [&](ArrayRef<Variable *> values) { return b.ref(values[0]); });
}

Expr *openListStar(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  return arguments.size() < 2 ? nullptr
                              : b.list(arguments.drop_back(), arguments.back());
}

Expr *openVoid(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  return b.withTemporaries(
      arguments, [&](ArrayRef<Variable *>) { return b.atom(Syntax::Void); });
}

Expr *openValues(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  return arguments.size() == 1 ? single(b, arguments[0])
                               : b.primitive("%values", arguments);
}

Expr *openApply(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  if (arguments.size() < 2)
    return nullptr;
  Expr *call = b.make(Expr::Call, arguments);
  call->spreads = true;
  return call;
}

/// With no keywords, `(~s a b)` is `(format "~s ~s" a b)`.
Expr *openFormatter(const OpenCall &call, const CoreBuilder &b,
                    Exprs arguments) {
  SmallVector<StringRef> directives(arguments.size(), call.name);
  return b.primitive("%format",
                     {b.symbol(call.name),
                      b.string(join(directives, call.name == "~a" ? "" : " ")),
                      b.list(arguments)});
}

template <bool IsEscape>
Expr *openCallCC(const OpenCall &, const CoreBuilder &b, Exprs arguments) {
  if (arguments.size() != 1)
    return nullptr;
  auto capture = [&](Variable *k, Expr *body) {
    Expr *expr = b.make(Expr::CallCC, body, k);
    expr->op.escape = IsEscape;
    return expr;
  };
  const Expr *receiver = arguments[0];
  if (receiver->kind == Expr::Lambda && receiver->variables.size() == 1 &&
      !receiver->signature.hasRest)
    return capture(receiver->variable(), receiver->last());
  Variable *k = b.variable();
  if (receiver->kind == Expr::Ref)
    return capture(k, b.call(arguments[0], b.ref(k)));
  return b.withTemporaries(arguments, [&](ArrayRef<Variable *> values) {
    return capture(k, b.call(b.ref(values[0]), b.ref(k)));
  });
}

constexpr OpenCall openCalls[] = {
    {"+", openFold, "%+", 0},
    {"-", openFold, "%-"},
    {"*", openFold, "%*", 1},
    {"/", openFold, "%/"},
    {"max", openFold, "%max"},
    {"min", openFold, "%min"},
    {"bitwise-and", openFold, "%bitwise-and", -1},
    {"bitwise-ior", openFold, "%bitwise-ior", 0},
    {"bitwise-xor", openFold, "%bitwise-xor", 0},
    {"=", openComparison, "%="},
    {"<", openComparison, "%<"},
    {">", openComparison, "%>"},
    {"<=", openComparison, "%<="},
    {">=", openComparison, "%>="},
    {"list", openList},
    {"list*", openListStar},
    {"void", openVoid},
    {"values", openValues},
    {"apply", openApply},
    {"~a", openFormatter},
    {"~s", openFormatter},
    {"~v", openFormatter},
    {"call-with-current-continuation", openCallCC<false>},
    {"call-with-escape-continuation", openCallCC<true>},
};

} // namespace

ArrayRef<OpenCall> getOpenCalls() { return openCalls; }

} // namespace segno::frontend
