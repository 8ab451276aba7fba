//===- SegnoPlugin.cpp - Segno inside the stock mlir-opt ------------------===//

#include "mlir/Tools/Plugins/DialectPlugin.h"
#include "mlir/Tools/Plugins/PassPlugin.h"
#include "segno/Pipeline/Registration.h"

#include <mutex>

/// mlir-opt may load this file as both kinds of plugin.
static void registerPassesOnce() {
  static std::once_flag once;
  std::call_once(once, segno::registerPasses);
}

static void registerEverything(mlir::DialectRegistry *registry) {
  segno::registerDialects(*registry);
  registerPassesOnce();
}

extern "C" mlir::DialectPluginLibraryInfo mlirGetDialectPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "Segno", SEGNO_VERSION, registerEverything};
}

extern "C" mlir::PassPluginLibraryInfo mlirGetPassPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "Segno", SEGNO_VERSION, registerPassesOnce};
}
