//===- QuotationForms.cpp - quote and quasiquote --------------------------===//
//
// Whatever part of a datum has nothing to evaluate stays one constant.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Expander/Expander.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace segno::frontend {
namespace {

/// The number of quasiquotes around a datum. Under `quote` there is no way out.
using Level = std::optional<unsigned>;

class Quoter {
public:
  explicit Quoter(Expander &e) : e(e) {}

  Expr *quote(const Syntax *datum, Level level) {
    Expr *built = build(datum, level);
    return built ? built : e.at(datum).constant(datum);
  }

private:
  bool isMark(Forms items, StringRef name, Level level) {
    return level && items.size() == 2 && items[0]->text == name &&
           e.isSpecial(items[0], name);
  }

  bool isSplice(const Syntax *item, Level level) {
    return level == 1 && item->isList() &&
           isMark(item->items, "unquote-splicing", level);
  }

  Expr *callLibrary(const Syntax *datum, StringRef name, Exprs arguments) {
    CoreBuilder b = e.at(datum);
    return b.call(b.ref(e.useLibrary(name, datum->loc)), arguments);
  }

  /// Returns null if the datum can be a constant.
  Expr *build(const Syntax *datum, Level level) {
    Expr *result = nullptr;
    e.descend(datum, [&] {
      if (datum->kind == Syntax::Refused) {
        result = e.error(datum, datum->text);
      } else if (datum->kind == Syntax::Graph) {
        // A constant can have no cycle.
        result =
            callLibrary(datum, "%read-graph", e.at(datum).string(datum->text));
      } else if (datum->kind == Syntax::List) {
        result = buildList(datum, level);
      } else if (datum->kind == Syntax::Vector) {
        if (Expr *items = buildItems(datum, datum->items, nullptr, level))
          result = callLibrary(datum, "list->vector", items);
      } else if (datum->kind == Syntax::Box) {
        result =
            callLibrary(datum, "box-immutable", quote(datum->items[0], level));
      } else if (datum->kind == Syntax::Hash) {
        SmallVector<Expr *> parts;
        for (auto [index, item] : enumerate(datum->items))
          parts.push_back(quote(item, index % 2 ? level : std::nullopt));
        result = callLibrary(datum, datum->text, parts);
      }
    });
    return result;
  }

  Expr *buildList(const Syntax *datum, Level level) {
    Forms items = datum->items;
    if (datum->tail || !level)
      return buildItems(datum, items, datum->tail, level);

    bool isUnquote = isMark(items, "unquote", level);
    if (isUnquote && level == 1)
      return e.expand(items[1]);
    if (isSplice(datum, level))
      return e.error(datum, "`,@` must be inside a list or vector");
    if (isUnquote || isMark(items, "unquote-splicing", level))
      return buildItems(datum, items, nullptr, *level - 1);
    if (isMark(items, "quasiquote", level))
      return buildItems(datum, items, nullptr, *level + 1);

    // (a . ,b) reads as (a unquote b).
    for (StringRef mark : {"unquote", "unquote-splicing", "quasiquote"})
      if (isMark(items.take_back(2), mark, level))
        return buildItems(datum, items.drop_back(2),
                          e.arena.drop(datum, items.size() - 2), level);
    return buildItems(datum, items, nullptr, level);
  }

  Expr *buildItems(const Syntax *datum, Forms items, const Syntax *tail,
                   Level level) {
    auto parts = map_to_vector(items, [&](const Syntax *item) {
      return isSplice(item, level) ? e.expand(item->items[1])
                                   : build(item, level);
    });
    Expr *result = tail ? build(tail, level) : nullptr;
    CoreBuilder b = e.at(datum);
    if (!result) {
      while (!parts.empty() && !parts.back())
        parts.pop_back();
      if (parts.empty())
        return nullptr;
      // A splice at the very end is shared, and need not be a list.
      if (!tail && parts.size() == items.size() &&
          isSplice(items.back(), level))
        result = parts.pop_back_val();
      else
        result = b.constant(
            e.arena.list(datum->loc, items.drop_front(parts.size()), tail));
    }
    for (size_t i = parts.size(); i-- != 0;) {
      Expr *part = parts[i] ? parts[i] : b.constant(items[i]);
      result = isSplice(items[i], level)
                   ? callLibrary(items[i], "append", {part, result})
                   : b.primitive("cons", {part, result});
    }
    return result;
  }

  Expander &e;
};

Expr *expandQuote(Expander &e, const Syntax *form) {
  return form->items.size() == 2 ? e.quote(form->items[1])
                                 : e.badSyntax(form, "datum");
}

Expr *expandQuasiquote(Expander &e, const Syntax *form) {
  return form->items.size() == 2 ? Quoter(e).quote(form->items[1], 1)
                                 : e.badSyntax(form, "datum");
}

/// (%is-datum? value datum) is `equal?`, or `eq?` where that means the same.
Expr *expandDatumTest(Expander &e, const Syntax *form) {
  const Syntax *datum = form->items[2];
  bool isImmediate =
      datum->isIdentifier() || datum->isNull() ||
      datum->kind == Syntax::Boolean || datum->kind == Syntax::Character ||
      (datum->kind == Syntax::Integer && isInt<63>(datum->integer));
  return e.at(form).primitive(isImmediate ? "eq?" : "equal?",
                              {e.expand(form->items[1]), e.quote(datum)});
}

/// (%source-location) is "file:line:column", with columns from 0 as in Racket.
Expr *expandSourceLocation(Expander &e, const Syntax *form) {
  auto loc = cast<mlir::FileLineColLoc>(e.sources.locate(form->loc));
  return e.quote(
      e.arena.text(Syntax::String, form->loc,
                   (sys::path::filename(loc.getFilename()) + ":" +
                    Twine(loc.getLine()) + ":" + Twine(loc.getColumn() - 1))
                       .str()));
}

constexpr SpecialForm forms[] = {
    {"%source-location", expandSourceLocation},
    {"%is-datum?", expandDatumTest},
    {"quote", expandQuote},
    {"quasiquote", expandQuasiquote},
    {"unquote"},
    {"unquote-splicing"},
};

} // namespace

Expr *Expander::quote(const Syntax *datum) {
  Expr *value = Quoter(*this).quote(datum, std::nullopt);
  if (value->kind == Expr::Constant)
    return value;
  // It is built once, when and if it is needed, as the library's values are.
  CoreBuilder b = at(datum);
  Variable *literal = b.variable();
  literal->isLibrary = true;
  addStatement(b.define(literal, value));
  return b.ref(literal);
}

ArrayRef<SpecialForm> getQuotationForms() { return forms; }

} // namespace segno::frontend
