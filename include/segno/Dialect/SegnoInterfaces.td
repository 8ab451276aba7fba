//===- SegnoInterfaces.td - The path that release 0.1 had -----------------===//

include "segno/Dialect/Segno/IR/SegnoInterfaces.td"
