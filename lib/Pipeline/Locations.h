//===- Locations.h - Replacing the locations in a region ------------------===//

#ifndef SEGNO_LIB_PIPELINE_LOCATIONS_H
#define SEGNO_LIB_PIPELINE_LOCATIONS_H

#include "mlir/IR/Operation.h"

namespace segno {

/// Block arguments count too, since their phis get a location.
inline void
mapLocations(mlir::Region &body,
             llvm::function_ref<mlir::Location(mlir::Location)> map) {
  body.walk([&](mlir::Block *block) {
    for (mlir::BlockArgument argument : block->getArguments())
      argument.setLoc(map(argument.getLoc()));
    for (mlir::Operation &op : *block)
      op.setLoc(map(op.getLoc()));
  });
}

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_LOCATIONS_H
