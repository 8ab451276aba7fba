//===- ModuleEmitter.h - The functions and descriptors of a module --------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H

#include "Conversion/SegnoToLLVM/Speculation.h"
#include "Conversion/SegnoToLLVM/StaticData.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include <deque>

namespace segno {

/// Hands out each abstraction's code and data on first request, so only what an
/// export can reach is emitted.
class ModuleEmitter {
public:
  ModuleEmitter(mlir::ModuleOp module, bool speculate);

  /// Emits the exports and all that they need.
  mlir::LogicalResult run();

  /// The function that known uses call: it takes the parameters, and then the
  /// captures or the closure.
  mlir::LLVM::LLVMFuncOp getWorker(const Abstraction &abstraction);
  mlir::Value getHeader(Machine &machine, const Abstraction &abstraction);
  /// Returns the object for an abstraction that has no captures.
  mlir::Value getStaticClosure(Machine &machine,
                               const Abstraction &abstraction);
  mlir::Value getIdentity(Machine &machine);

  /// Returns the LLVM type, and reports a type that cannot be kept in words.
  mlir::Type convert(mlir::Type type, mlir::Location loc);
  unsigned countWordsOf(mlir::ValueRange values);

  /// Returns true if the function might call compiled code.
  bool mayComeBack(mlir::Operation *callee);

  mlir::ModuleOp module;
  ClosurePlan plan;
  Guesses guesses;
  SymbolPool symbols;
  StaticData data;
  mlir::LLVMTypeConverter converter;
  mlir::SymbolTableCollection symbolTables;
  /// Whether arithmetic has a fast path for fixnums.
  bool speculate;
  bool hadError = false;

private:
  struct Parts {
    mlir::LLVM::LLVMFuncOp worker;
    std::string descriptor, staticClosure;
  };

  std::string getDescriptor(const Abstraction &abstraction);
  mlir::LLVM::LLVMFuncOp addFunction(const Abstraction &abstraction,
                                     llvm::StringRef role);
  /// The code that applies any continuation as a procedure.
  mlir::LLVM::LLVMFuncOp getResumeEntry();
  void emitExport(ExportOp entry);
  mlir::LLVM::LLVMFuncOp addCFunction(mlir::Location loc, llvm::StringRef name,
                                      mlir::Type result, mlir::Type parameter);
  mlir::LLVM::LLVMFuncOp emitCallThunk();

  llvm::DenseMap<mlir::Operation *, Parts> parts;
  llvm::DenseMap<mlir::Operation *, bool> comesBack;
  std::deque<std::function<void()>> pending;
  mlir::LLVM::LLVMFuncOp resumeEntry;
  std::string identity;
};

/// Calls with `k` as the continuation of the whole call: a tail call if that is
/// the identity, and else a native call and a throw.
void callAndThrow(Machine &machine, const Transfer &transfer, mlir::Value k,
                  mlir::Value identity);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H
