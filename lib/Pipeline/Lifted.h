//===- Lifted.h - The second stage, straight after the first --------------===//

#ifndef SEGNO_LIB_PIPELINE_LIFTED_H
#define SEGNO_LIB_PIPELINE_LIFTED_H

#include "segno/Pipeline/Pipeline.h"

namespace segno {

/// `populateToCCS` for what `populateDirectStyle` leaves, in which no function
/// is left to lift. A client's passes between the two could add one.
void populateLiftedToCCS(mlir::OpPassManager &pm,
                         const PipelineOptions &options);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_LIFTED_H
