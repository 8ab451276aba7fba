//===- Segno.td - The path that release 0.1 had ---------------------------===//

include "segno/Dialect/Segno/IR/Segno.td"
