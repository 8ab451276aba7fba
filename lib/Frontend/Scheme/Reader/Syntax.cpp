//===- Syntax.cpp - Data with source locations ----------------------------===//

#include "Frontend/Scheme/Reader/Syntax.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"

namespace segno::frontend {

bool isSameAtom(const Syntax &left, const Syntax &right) {
  if (left.kind != right.kind)
    return false;
  switch (left.kind) {
  case Syntax::Boolean:
  case Syntax::Integer:
  case Syntax::Character:
    return left.integer == right.integer;
  case Syntax::Flonum:
    return llvm::bit_cast<uint64_t>(left.flonum) ==
           llvm::bit_cast<uint64_t>(right.flonum);
  default:
    return left.items.empty() && right.items.empty() && left.text == right.text;
  }
}

Name *Arena::intern(StringRef text) {
  auto &entry = *symbols.try_emplace(text).first;
  entry.second.text = entry.first();
  return &entry.second;
}

Syntax *Arena::atom(Syntax::Kind kind, SMLoc loc, int64_t integer) {
  auto *syntax = make<Syntax>();
  syntax->kind = kind;
  syntax->loc = loc;
  syntax->integer = integer;
  return syntax;
}

Syntax *Arena::text(Syntax::Kind kind, SMLoc loc, StringRef text) {
  Syntax *syntax = atom(kind, loc);
  syntax->text = save(text);
  return syntax;
}

Syntax *Arena::identifier(SMLoc loc, Name *name) {
  Syntax *syntax = atom(Syntax::Identifier, loc);
  syntax->name = name;
  syntax->text = name->text;
  return syntax;
}

Syntax *Arena::aggregate(Syntax::Kind kind, SMLoc loc, Forms items) {
  Syntax *syntax = atom(kind, loc);
  syntax->items = copy(items);
  return syntax;
}

const Syntax *Arena::list(SMLoc loc, Forms items, const Syntax *tail) {
  if (tail && items.empty())
    return tail;
  if (tail && tail->kind == Syntax::List) {
    llvm::SmallVector<const Syntax *> joined(items);
    llvm::append_range(joined, tail->items);
    return list(loc, joined, tail->tail);
  }
  Syntax *syntax = aggregate(Syntax::List, loc, items);
  syntax->tail = tail;
  return syntax;
}

const Syntax *Arena::drop(const Syntax *list, size_t count) {
  if (list->tail && count == list->items.size())
    return list->tail;
  auto *rest = make<Syntax>(*list);
  rest->items = list->items.drop_front(count);
  if (!rest->items.empty())
    rest->loc = rest->items.front()->loc;
  return rest;
}

} // namespace segno::frontend
