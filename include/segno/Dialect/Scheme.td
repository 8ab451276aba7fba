//===- Scheme.td - The path that release 0.1 had --------------------------===//

include "segno/Dialect/Scheme/IR/Scheme.td"
