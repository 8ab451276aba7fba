//===- Clauses.h - What a handler's clause does with its k ----------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_UTILS_CLAUSES_H
#define SEGNO_LIB_DIALECT_SEGNO_UTILS_CLAUSES_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno {

/// Returns true if the continuation `k` is only applied or discarded, and that
/// outside any lambda or control op of the region that binds it.
bool staysInItsRegion(mlir::Value k);

/// The part of a handler that answers one effect.
struct HandlerClause {
  HandleOp handle;
  unsigned index = 0;
  /// Null if the clause aborts.
  mlir::BlockArgument k;

  static llvm::SmallVector<HandlerClause, 2>
  getAll(HandleOp handle, const mlir::SymbolTable &symbols);
  /// Returns the clause for the effect of `perform`, whatever the tags are.
  static std::optional<HandlerClause> find(HandleOp handle, PerformOp perform);

  mlir::Region &getBody() { return handle.getClauses()[index]; }
  bool isOwner() { return handle.getOwners() && (*handle.getOwners())[index]; }
  /// Returns true if the handler is deep, and each path through the clause ends
  /// in its only use of `k`, a tail call.
  bool resumesLast();
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_UTILS_CLAUSES_H
