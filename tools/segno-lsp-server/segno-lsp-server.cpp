//===- segno-lsp-server.cpp - Editor support for MLIR files ---------------===//

#include "mlir/Tools/mlir-lsp-server/MlirLspServerMain.h"
#include "segno/Pipeline/Registration.h"

int main(int argc, char **argv) {
  mlir::DialectRegistry registry;
  segno::registerDialects(registry);
  return llvm::failed(mlir::MlirLspServerMain(argc, argv, registry));
}
