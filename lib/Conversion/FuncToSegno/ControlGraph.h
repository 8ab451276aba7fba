//===- ControlGraph.h - Which code runs under which delimiter -------------===//
//
// A call graph over both `func.func` and `segno.lambda`, in which delimiters
// are nodes too. An unknown callee is any function of the right type whose
// address is taken, which is all that typed code needs to know.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_FUNCTOSEGNO_CONTROLGRAPH_H
#define SEGNO_LIB_CONVERSION_FUNCTOSEGNO_CONTROLGRAPH_H

#include "segno/Dialect/Segno/IR/Segno.h"
#include "llvm/ADT/PointerUnion.h"

namespace segno {

/// Returns the nearest function, reset or shift around `op`, or null.
mlir::Operation *getScope(mlir::Operation *op);

class ControlGraph {
public:
  /// A scope, or a type that stands for the unknown functions that have it.
  using Node = llvm::PointerUnion<mlir::Operation *, mlir::Type>;
  using Nodes = llvm::DenseSet<Node>;

  explicit ControlGraph(mlir::ModuleOp module);

  /// Returns what `op` calls under the present delimiter, or null.
  Node getCallee(mlir::Operation *op) const;
  llvm::ArrayRef<Node> getCallees(Node node) const;

  /// Returns `nodes`, and all that call them with no delimiter in between.
  Nodes withCallers(llvm::ArrayRef<Node> nodes) const;

  /// Returns true if `node` may capture the continuation that it starts with.
  bool mayCapture(Node node) const { return capturing.contains(node); }

  /// Returns true if no operator can reach past the nearest delimiter.
  bool isPlain() const { return plain; }

private:
  void addEdge(Node caller, Node callee);

  mlir::SymbolTable symbols;
  llvm::DenseMap<Node, llvm::SmallVector<Node, 2>> callees, callers;
  Nodes capturing;
  bool plain = true;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_FUNCTOSEGNO_CONTROLGRAPH_H
