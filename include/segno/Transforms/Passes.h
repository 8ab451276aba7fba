//===- Passes.h - The path that release 0.1 had ---------------------------===//

#ifndef SEGNO_TRANSFORMS_PASSES_H
#define SEGNO_TRANSFORMS_PASSES_H

#include "segno/Dialect/Segno/Transforms/Passes.h"

#endif // SEGNO_TRANSFORMS_PASSES_H
