//===- Segno.td - The segno dialect and all its ops -----------------------===//

#ifndef SEGNO_DIALECT_SEGNO_TD
#define SEGNO_DIALECT_SEGNO_TD

include "segno/Dialect/DirectOps.td"
include "segno/Dialect/ControlOps.td"
include "segno/Dialect/ContinuationOps.td"
include "segno/Dialect/ReferenceOps.td"

#endif // SEGNO_DIALECT_SEGNO_TD
