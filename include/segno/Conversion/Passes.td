//===- Passes.td - Lowering to the LLVM dialect ---------------------------===//

#ifndef SEGNO_CONVERSION_PASSES_TD
#define SEGNO_CONVERSION_PASSES_TD

include "mlir/Pass/PassBase.td"

def SegnoToLLVM : Pass<"segno-to-llvm", "::mlir::ModuleOp"> {
  let summary = "Convert closures, and lower contracted CCS to the LLVM dialect";
  let description = [{
    Decides which functions and continuations are blocks, lifted functions or
    closures, and emits them with their allocation, polls and roots. Ops of
    other dialects are carried over, for their own lowerings to follow.
  }];
  let dependentDialects = ["::mlir::LLVM::LLVMDialect",
                           "::mlir::func::FuncDialect",
                           "::segno::scheme::SchemeDialect"];
  let options = [
    Option<"speculate", "speculate", "bool", "true",
           "Give arithmetic a fast path for fixnums">
  ];
}

#endif // SEGNO_CONVERSION_PASSES_TD
