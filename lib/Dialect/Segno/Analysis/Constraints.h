//===- Constraints.h - From ops to a flow graph ---------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONSTRAINTS_H
#define SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONSTRAINTS_H

#include "Dialect/Segno/Analysis/FlowGraph.h"

namespace segno {

/// A module's flow graph, not yet solved, and the places of its ops in it.
struct Constraints {
  FlowGraph graph;
  /// The context of each call, and of the body of each function or control op.
  llvm::SmallVector<std::pair<mlir::Operation *, FlowGraph::Context>> subjects;
  /// What is seen from outside of each tagged reset and handler.
  llvm::SmallVector<std::pair<mlir::Operation *, FlowGraph::Context>> exteriors;
  /// What a shift or callcc binds, and each lambda that is used as a value.
  llvm::DenseMap<mlir::Operation *, FlowGraph::Node> functions;
  /// What each value may be or hold.
  llvm::DenseMap<mlir::Value, FlowGraph::Node> nodes;
  /// Each function that is a value, with the lambda or the `k` that it is. The
  /// value is null for the one that stands for code outside the module.
  llvm::SmallVector<std::pair<mlir::Value, FlowGraph::Node>> origins;
  /// What code outside the module can hold, and what the primitives share.
  FlowGraph::Node outside = graph.addNode(), state = graph.addNode();
  /// The values that may be asked what they are.
  llvm::SmallVector<FlowGraph::Node> inspected;
  /// The values that are called, and with how many arguments.
  llvm::SmallVector<std::pair<FlowGraph::Node, unsigned>> callees;
  /// The ops of CCS that use a continuation out of turn.
  llvm::DenseSet<mlir::Operation *> outOfTurn;
  /// Code outside the module.
  FlowGraph::Context unknown = {};
  /// Every kind of operator that the module has.
  Reach operators;
};

Constraints buildConstraints(mlir::Operation *module);

/// Returns true for a primitive that changes the state that primitives share,
/// or searches the delimiters there.
bool writesSharedState(mlir::Operation *op);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_CONSTRAINTS_H
