//===- segno-translate.cpp - Imports and exports programs -----------------===//

#include "mlir/Support/LLVM.h"
#include "mlir/Tools/mlir-translate/MlirTranslateMain.h"
#include "segno/Frontend/Scheme.h"
#include "segno/Frontend/Term.h"
#include "segno/Pipeline/Registration.h"

int main(int argc, char **argv) {
  segno::registerSchemeTranslation();
  segno::registerTermTranslations();
  return segno::runOnLargeStack([&] {
    return failed(mlir::mlirTranslateMain(argc, argv, "Segno's translator"));
  });
}
