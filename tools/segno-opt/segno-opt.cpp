//===- segno-opt.cpp - Runs passes on MLIR files --------------------------===//

#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "mlir/Transforms/Passes.h"
#include "segno/Pipeline/Registration.h"

int main(int argc, char **argv) {
  mlir::DialectRegistry registry;
  segno::registerDialects(registry);
  segno::registerPasses();
  mlir::registerTransformsPasses();
  return segno::runOnLargeStack([&] {
    return mlir::asMainReturnCode(
        mlir::MlirOptMain(argc, argv, "Segno's pass driver\n", registry));
  });
}
