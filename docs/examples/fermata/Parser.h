//===- Parser.h - From Fermata's text to MLIR -----------------------------===//

#ifndef FERMATA_PARSER_H
#define FERMATA_PARSER_H

#include "mlir/IR/BuiltinOps.h"
#include "llvm/Support/SourceMgr.h"

namespace fermata {

/// Translates the main file of `sources`. Exits at the first error.
mlir::OwningOpRef<mlir::ModuleOp> parse(llvm::SourceMgr &sources,
                                        mlir::MLIRContext *context);

} // namespace fermata

#endif // FERMATA_PARSER_H
