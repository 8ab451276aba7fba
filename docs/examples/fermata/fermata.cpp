//===- fermata.cpp - The compiler of a small typed language ---------------===//

#include "Parser.h"
#include "mlir/Transforms/Passes.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Registration.h"

int main(int argc, char **argv) {
  if (argc != 3) {
    llvm::errs() << "usage: fermata FILE EXECUTABLE\n"
                    "       fermata FILE -      prints the MLIR\n";
    return 1;
  }
  auto file = llvm::MemoryBuffer::getFile(argv[1]);
  if (!file) {
    llvm::errs() << argv[1] << ": " << file.getError().message() << "\n";
    return 1;
  }
  llvm::SourceMgr sources;
  sources.AddNewSourceBuffer(std::move(*file), llvm::SMLoc());

  mlir::DialectRegistry registry;
  segno::registerDialects(registry);
  mlir::MLIRContext context(registry, mlir::MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  mlir::SourceMgrDiagnosticHandler handler(sources, &context);

  mlir::OwningOpRef<mlir::ModuleOp> module = fermata::parse(sources, &context);
  mlir::PassManager passes(&context);
  passes.addPass(mlir::createCanonicalizerPass());
  if (mlir::failed(passes.run(*module)))
    return 1;

  segno::CompileOptions options;
  options.lineTables = true;
  if (llvm::StringRef(argv[2]) == "-")
    options.output = segno::Output::DirectStyle;
  return mlir::failed(segno::compile(*module, argv[2], options));
}
