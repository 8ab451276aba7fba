//===- SymbolPool.cpp - The LLVM functions and globals of a module --------===//

#include "Conversion/SegnoToLLVM/SymbolPool.h"
#include "Conversion/Linkage.h"
#include "Conversion/SegnoToLLVM/Machine.h"

using namespace mlir;
using namespace segno;

SymbolPool::SymbolPool(ModuleOp module) : body(module.getBody()) {
  for (auto symbol : module.getOps<SymbolOpInterface>())
    symbols[symbol.getName()] = symbol;
  MLIRContext *context = module.getContext();
  Type ptr = LLVM::LLVMPointerType::get(context);
  Type i64 = IntegerType::get(context, 64);
  SmallVector<Type> inputs = {ptr, ptr};
  inputs.append(Machine::registerWords, i64);
  prototype = LLVM::LLVMFunctionType::get(
      LLVM::LLVMStructType::getLiteral(context, {ptr, i64}), inputs);
}

std::string SymbolPool::reserveName(StringRef name) {
  // The suffix also keeps a user's `sin` or `write` apart from libc's.
  std::string stem = makeInertStem(name);
  for (size_t suffix = symbols.size();; ++suffix) {
    std::string candidate = stem + "." + std::to_string(suffix);
    if (symbols.try_emplace(candidate).second)
      return candidate;
  }
}

LLVM::LLVMFuncOp SymbolPool::addFunction(Location loc, StringRef name) {
  OpBuilder builder = atEnd();
  auto function = LLVM::LLVMFuncOp::create(
      builder, loc, reserveName(name), prototype, LLVM::Linkage::Internal,
      /*dsoLocal=*/true, Machine::convention);
  markPreserveNone(function);
  function.setNoUnwind(true);
  function.addEntryBlock(builder);
  return function;
}

LLVM::LLVMFuncOp SymbolPool::declareRuntime(StringRef name,
                                            LLVM::LLVMFunctionType type) {
  Operation *&symbol = symbols[name];
  if (!isa_and_nonnull<LLVM::LLVMFuncOp>(symbol)) {
    OpBuilder builder = atEnd();
    auto function = LLVM::LLVMFuncOp::create(
        builder, builder.getUnknownLoc(), name, type, LLVM::Linkage::External,
        /*dsoLocal=*/true);
    function.setNoUnwind(true);
    symbol = function;
  }
  return cast<LLVM::LLVMFuncOp>(symbol);
}

void SymbolPool::declareRuntimeGlobal(StringRef name, Type type) {
  Operation *&symbol = symbols[name];
  if (symbol)
    return;
  OpBuilder builder = atEnd();
  auto global = LLVM::GlobalOp::create(builder, builder.getUnknownLoc(), type,
                                       /*isConstant=*/false,
                                       LLVM::Linkage::External, name, {});
  global.setVisibility_(LLVM::Visibility::Hidden);
  symbol = global;
}
