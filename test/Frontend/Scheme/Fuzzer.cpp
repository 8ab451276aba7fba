//===- Fuzzer.cpp - libFuzzer's entry to the Scheme front end -------------===//
//
// Any bytes must give either an error or a module that verifies.
// docs/development.md says how to run it.
//
//===----------------------------------------------------------------------===//

#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/Verifier.h"
#include "segno/Frontend/Scheme.h"
#include "llvm/Support/SourceMgr.h"

// NOLINTBEGIN(readability-identifier-naming,bugprone-reserved-identifier)

/// MLIR's shared library is not instrumented, and shares allocators with us.
extern "C" const char *__asan_default_options() {
  return "allow_user_poisoning=0:detect_container_overflow=0";
}

extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  static mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  bool hasError = false;
  mlir::ScopedDiagnosticHandler handler(
      &context, [&](mlir::Diagnostic &) { hasError = true; });
  llvm::SourceMgr sourceMgr;
  sourceMgr.AddNewSourceBuffer(
      llvm::MemoryBuffer::getMemBufferCopy({data, size}, "input.rkt"), {});
  auto module = segno::importScheme(sourceMgr, &context);
  if (module ? hasError || failed(verify(*module)) : !hasError)
    std::abort();
  return 0;
}

// NOLINTEND(readability-identifier-naming,bugprone-reserved-identifier)
