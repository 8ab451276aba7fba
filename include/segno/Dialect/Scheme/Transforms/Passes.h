//===- Passes.h - Passes on the scheme dialect ----------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_H
#define SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_H

#include "mlir/Pass/Pass.h"

namespace segno::scheme {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "segno/Dialect/Scheme/Transforms/Passes.h.inc"

} // namespace segno::scheme

#endif // SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_H
