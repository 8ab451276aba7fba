//===- Speculation.h - Which values a loop should expect ------------------===//

#ifndef SEGNO_LIB_CONVERSION_SPECULATION_H
#define SEGNO_LIB_CONVERSION_SPECULATION_H

#include "Conversion/Closures.h"

namespace segno {

/// A continuation in a letrec, or a function that jumps to its own start.
class Loop {
public:
  Loop(const ClosurePlan &plan, const Abstraction &header);

  explicit operator bool() const { return !backEdges.empty(); }

  /// Returns true if `input` will be a fixnum on each later turn, as long as
  /// all arithmetic stays on fixnums. The loop then checks it once, on entry.
  bool expectsFixnum(mlir::Value input, bool isFixnumOnEntry) const;

private:
  bool isFixnumAt(mlir::Value value, mlir::Operation *user,
                  unsigned depth = 0) const;

  const ClosurePlan &plan;
  const Abstraction &header;
  llvm::SmallVector<mlir::Operation *> backEdges;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SPECULATION_H
