//===- Listed.h - Expanding a program that is to be printed -----*- C++ -*-===//
//
// What the compiler makes of `with-handlers` or a structure cannot be written
// in Racket. So for a listing, code is either *listed* or opaque (see
// Emitter/Annotations.h). The user's code is listed. In it,
//
//   - a macro `%listed/NAME` of Library/listing.scm is used in place of NAME;
//   - a library procedure that Racket has too is opaque, and is only named;
//   - any other, and any that is asked for, *comes along*: its definition, or
//     `%along/NAME` if there is one, is listed as if the user had written it.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_LISTED_H
#define SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_LISTED_H

#include "Frontend/Scheme/Expander/KeptControl.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

namespace segno::frontend {

struct ListingOptions {
  /// As in `ImportOptions`.
  StringRef system;
  /// The library procedures that come along although Racket has them.
  llvm::StringSet<> along;
  /// The choice among the clauses of a procedure is listed too.
  bool listsDispatch = false;
};

/// `importScheme`, for a listing.
mlir::OwningOpRef<mlir::ModuleOp>
importForListing(llvm::SourceMgr &sourceMgr, mlir::MLIRContext *context,
                 const ListingOptions &options);

class Listed {
public:
  Listed(Expander &e, const ListingOptions &options);

  /// The macro that stands in for `head` in `form`, or null.
  const Macro *findMacro(const Syntax *form, const Binding *head);
  /// Expands `form` without a stand-in for its head.
  Expr *expandUnlisted(const Syntax *form);
  /// The variable of a procedure that comes along, or null.
  Variable *findAlong(const Binding &binding);
  /// Expands what comes along.
  void finishUsersCode();
  /// Notes what the whole program can observe.
  Purpose finish(const Expr *program, Kept kept);
  /// Marks the expressions in the options of a `struct` form as operands.
  const Syntax *markOperands(const Syntax *form);
  /// Records in `module` what its listing needs.
  void annotate(mlir::ModuleOp module) const;

  std::vector<StringRef> structNames;

private:
  struct Entry {
    StringRef name;
    /// Empty if the compiler defines it.
    StringRef definition;
    bool isInRacket = false;
    /// What to require for it, if `#lang racket` lacks it.
    StringRef module = "";
    Name *macro = nullptr;
    Variable *along = nullptr;
  };
  void require(const Entry &entry);

  const ListingOptions &options;
  Expander &e;
  llvm::DenseMap<const Binding *, Entry> entries;
  std::vector<std::pair<Variable *, StringRef>> waiting;
  llvm::SetVector<StringRef> requirements;
  const Syntax *unlisted = nullptr;
  bool raises = false, observesControl = false;
};

} // namespace segno::frontend

#endif // SEGNO_LIB_FRONTEND_SCHEME_EXPANDER_LISTED_H
