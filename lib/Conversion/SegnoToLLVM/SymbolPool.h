//===- SymbolPool.h - The LLVM functions and globals of a module ----------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SYMBOLPOOL_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SYMBOLPOOL_H

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/BuiltinOps.h"

namespace segno {

class SymbolPool {
public:
  explicit SymbolPool(mlir::ModuleOp module);

  /// Returns an unused symbol that looks like `name`.
  std::string reserveName(llvm::StringRef name);
  /// Adds a function with the prototype of Machine.h, and an empty entry block.
  mlir::LLVM::LLVMFuncOp addFunction(mlir::Location loc, llvm::StringRef name);
  mlir::LLVM::LLVMFuncOp declareRuntime(llvm::StringRef name,
                                        mlir::LLVM::LLVMFunctionType type);
  void declareRuntimeGlobal(llvm::StringRef name, mlir::Type type);

  mlir::OpBuilder atEnd() { return mlir::OpBuilder::atBlockEnd(body); }
  mlir::LLVM::LLVMFunctionType getPrototype() const { return prototype; }

private:
  mlir::Block *body;
  mlir::LLVM::LLVMFunctionType prototype;
  llvm::StringMap<mlir::Operation *> symbols;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_SYMBOLPOOL_H
