//===- Syntax.h - Data with source locations --------------------*- C++ -*-===//
//
// What the reader makes and macros rearrange. Syntax is immutable and lives in
// an arena, so forms share their parts freely.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_READER_SYNTAX_H
#define SEGNO_LIB_FRONTEND_SCHEME_READER_SYNTAX_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"
#include "llvm/Support/SMLoc.h"

#include <memory>
#include <vector>

namespace segno::frontend {

using llvm::ArrayRef;
using llvm::SMLoc;
using llvm::StringRef;

struct LocalBinding;
struct Renaming;

/// The identity of an identifier: an interned symbol, or an alias that one use
/// of a macro made for a name in its template. Environment.h has the rules.
struct Name {
  StringRef text;
  /// For an alias, the name in the template and the use that renamed it.
  Name *original = nullptr;
  const Renaming *renaming = nullptr;
  /// The innermost of this name's bindings in the scopes that are open.
  LocalBinding *innermost = nullptr;
};

struct Syntax;
using Forms = ArrayRef<const Syntax *>;

struct Syntax {
  enum Kind : uint8_t {
    Identifier, ///< `name`, spelt `text`.
    Keyword,    ///< `text`, without the `#:`.
    Boolean,    ///< `integer` is 0 or 1.
    Integer,    ///< `integer`.
    Exact,      ///< `text`: a wider integer or a fraction, in lowest terms.
    Flonum,     ///< `flonum`.
    Character,  ///< `integer` is the code point.
    String,     ///< `text`, in UTF-8.
    Void,       ///< Has no written form.
    Undefined,  ///< Has no written form.
    Refused, ///< A literal outside the subset; `text` says so, if it is used.
    Graph,   ///< `text` spells a quoted datum with labels, for `read`.
    List,    ///< `items`, and `tail` after a dot. A tail is never a list.
    Vector,  ///< `items`.
    Unique,  ///< A vector that is `eq?` to no other literal.
    Box,     ///< The one of `items`.
    Hash,    ///< `items` are keys and values in turn; `text` is the maker.
  };

  Kind kind;
  SMLoc loc;
  StringRef text;
  Forms items;
  const Syntax *tail = nullptr;
  union {
    int64_t integer = 0;
    double flonum;
    Name *name;
  };

  bool isIdentifier() const { return kind == Identifier; }
  bool isList() const { return kind == List && !tail; }
  bool isNull() const { return isList() && items.empty(); }
  bool isPair() const { return kind == List && !items.empty(); }
  bool isFalse() const { return kind == Boolean && !integer; }
  bool isKeyword(StringRef spelling) const {
    return kind == Keyword && text == spelling;
  }
  /// Compares by spelling alone, whatever the identifier is bound to.
  bool isSymbol(StringRef spelling) const {
    return isIdentifier() && text == spelling;
  }
  /// The identifier that a form starts with, if it does.
  const Syntax *head() const {
    return isPair() && items[0]->isIdentifier() ? items[0] : nullptr;
  }
  /// The spelling of `head()`, or the empty string.
  StringRef headText() const { return head() ? head()->text : StringRef(); }
};

/// Whether two data without parts are `equal?`.
bool isSameAtom(const Syntax &left, const Syntax &right);

/// Owns everything that one import makes.
class Arena {
public:
  template <typename T, typename... Args>
  T *make(Args &&...args) {
    T *object = new (allocator.Allocate<T>()) T{std::forward<Args>(args)...};
    if constexpr (!std::is_trivially_destructible_v<T>)
      owned.emplace_back(object,
                         [](void *erased) { static_cast<T *>(erased)->~T(); });
    return object;
  }
  template <typename T>
  llvm::MutableArrayRef<T> copy(ArrayRef<T> elements) {
    T *storage = allocator.Allocate<T>(elements.size());
    std::uninitialized_copy(elements.begin(), elements.end(), storage);
    return {storage, elements.size()};
  }
  StringRef save(StringRef text) { return text.copy(allocator); }

  Name *intern(StringRef text);

  Syntax *atom(Syntax::Kind kind, SMLoc loc, int64_t integer = 0);
  Syntax *text(Syntax::Kind kind, SMLoc loc, StringRef text);
  Syntax *identifier(SMLoc loc, Name *name);
  Syntax *symbol(SMLoc loc, StringRef text) {
    return identifier(loc, intern(text));
  }
  Syntax *aggregate(Syntax::Kind kind, SMLoc loc, Forms items);
  /// `(items ... . tail)`, which is `tail` itself if there are no items.
  const Syntax *list(SMLoc loc, Forms items, const Syntax *tail = nullptr);
  /// What follows the first `count` items of a list, in constant time.
  const Syntax *drop(const Syntax *list, size_t count);

private:
  llvm::BumpPtrAllocator allocator;
  llvm::StringMap<Name> symbols;
  std::vector<std::unique_ptr<void, void (*)(void *)>> owned;
};

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_READER_SYNTAX_H
