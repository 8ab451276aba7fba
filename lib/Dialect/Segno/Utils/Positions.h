//===- Positions.h - Where each op stands in the text ---------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_UTILS_POSITIONS_H
#define SEGNO_LIB_DIALECT_SEGNO_UTILS_POSITIONS_H

#include "mlir/IR/Operation.h"

namespace segno {

/// Numbers the ops under a root in the order of the text.
///
/// CCS nests as deeply as a function is long. `mlir::DominanceInfo` climbs that
/// nest for each query, where these take constant time.
class Positions {
public:
  explicit Positions(mlir::Operation *root) { number(root); }

  /// Returns false for an op that was made later.
  bool has(mlir::Operation *op) const { return spans.contains(op); }
  unsigned get(mlir::Operation *op) const { return spans.at(op).first; }
  /// Returns the first position after `op` and all that it holds.
  unsigned getEnd(mlir::Operation *op) const { return spans.at(op).second; }

  /// An op contains itself.
  bool contains(mlir::Operation *outer, mlir::Operation *inner) const;
  /// Returns true if `later` follows `op` in its block, at any depth.
  bool follows(mlir::Operation *op, mlir::Operation *later) const;

private:
  void number(mlir::Operation *op);

  llvm::DenseMap<mlir::Operation *, std::pair<unsigned, unsigned>> spans;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_UTILS_POSITIONS_H
