//===- ModuleEmitter.h - The functions and descriptors of a module --------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H

#include "Conversion/SegnoToLLVM/ExactCopies.h"
#include "Conversion/SegnoToLLVM/Liveness.h"
#include "Conversion/SegnoToLLVM/StaticData.h"
#include "Dialect/Segno/Utils/Objects.h"
#include "Dialect/Segno/Utils/Scopes.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "segno/Conversion/Language.h"
#include "llvm/ADT/StringSet.h"
#include <deque>

namespace segno {

class Registers;

/// Hands out each code's functions and data on first request, so only what an
/// export can reach is emitted.
class ModuleEmitter : public Language::Host {
public:
  /// `dynamic` is null for a module that needs no language.
  ModuleEmitter(mlir::ModuleOp module, const LanguageInterface *dynamic,
                bool speculate, ExactCopies exactCopies);

  /// Emits the exports and all that they need.
  mlir::LogicalResult run();

  mlir::LLVM::LLVMFuncOp getWorker(CodeOp code);
  mlir::Value getHeader(Machine &machine, CodeOp code);
  /// Returns the object for code that has no captures.
  mlir::Value getStaticClosure(Machine &machine, CodeOp code);
  /// Returns a function that polls, with roots in the registers whose bits are
  /// set, and then jumps to the code in its last register. The general copy
  /// goes through it, since a poll in line is larger than the rest of a call.
  mlir::LLVM::LLVMFuncOp getPoller(unsigned roots);

  /// Returns the closure that another object exports.
  mlir::Value getImport(Machine &machine, FreeOp function);

  uint64_t addGlobal() override { return data.addSlot(); }
  mlir::Value locateGlobal(WordBuilder &builder, uint64_t index) override;
  void setSite(WordBuilder &builder, mlir::Location loc) override;
  mlir::Value getIdentity(WordBuilder &builder) override;
  /// As `setSite`, for a call of compiled code.
  void storeSite(WordBuilder &builder, mlir::Location loc);

  /// For a native call at `loc`, after which control goes on to `k`.
  Waiting getWaiting(Machine &machine, mlir::Location loc, mlir::Value k);

  bool isOfLanguage(mlir::Operation *op) const {
    return dynamic && op->getDialect() == dynamic->getDialect();
  }
  /// `op` may be null. Without speculation, nothing has a guess.
  Language::Guess getGuess(mlir::Operation *op) const {
    return speculate && op && isOfLanguage(op) ? language->getGuess(op)
                                               : Language::Guess();
  }

  /// Returns the LLVM type, and reports a type that cannot be kept in words.
  mlir::Type convert(mlir::Type type, mlir::Location loc);
  unsigned countWordsOf(mlir::ValueRange values);

  /// Returns true if the function might call compiled code.
  bool mayComeBack(mlir::Operation *callee);
  /// Returns true if `op` might do so, or read the root stack for a trace.
  bool leavesToC(mlir::Operation *op);

  mlir::ModuleOp module;
  /// Whether errors print the logical stack.
  const bool isTraced = module->hasAttr(tracedAttrName);
  const ExactCopies exactCopies;
  Liveness liveness;
  SymbolPool symbols;
  StaticData data;
  mlir::LLVMTypeConverter converter;
  mlir::SymbolTableCollection symbolTables;
  std::unique_ptr<Language> language;
  Language::Calls calls = {};
  /// Whether arithmetic has a fast copy.
  bool speculate;
  bool usesFrames;
  bool hadError = false;

private:
  struct Parts {
    mlir::LLVM::LLVMFuncOp worker;
    std::string descriptor, staticClosure;
  };

  struct TracedCode {
    std::string descriptor;
    uint32_t site, next;
  };

  std::string getDescriptor(CodeOp code);
  /// Adds a function for `code`, which `emit` fills later.
  mlir::LLVM::LLVMFuncOp addFunction(CodeOp code, llvm::StringRef role,
                                     void (*emit)(Registers &));
  /// The code that applies any continuation as a procedure.
  mlir::LLVM::LLVMFuncOp getResumeEntry();
  void emitExport(ExportOp entry);
  mlir::LLVM::LLVMFuncOp addCFunction(mlir::Location loc, llvm::StringRef name,
                                      mlir::Type result,
                                      llvm::ArrayRef<mlir::Type> parameters);
  mlir::LLVM::LLVMFuncOp emitCallThunk();
  mlir::LLVM::LLVMFuncOp emitResume();
  /// Returns the descriptor for `abi::Module::attached`.
  std::string emitAttached();
  void emitPending();
  /// For data that is compared by its address. In an open module, renames the
  /// newest global, `own`, to a symbol that the linker keeps one copy of.
  std::string shareIfOpen(std::string own, llvm::StringRef symbol);
  void emitSharedFunction(ExportOp entry);
  /// Returns the symbol of an `abi::Interface`.
  std::string emitInterface();
  mlir::LLVM::LLVMFuncOp emitLoader(llvm::StringRef languageLoader);
  /// Runs `body`, which emits an entry from C.
  void traceEntry(Machine &machine, llvm::function_ref<void()> body);
  void traceCode(CodeOp code, llvm::StringRef descriptor);
  void emitTracedCodes(Machine &loader);

  const LanguageInterface *dynamic;
  llvm::SmallVector<TracedCode> tracedCodes;
  llvm::DenseMap<mlir::Operation *, Parts> parts;
  llvm::DenseMap<mlir::Operation *, bool> comesBack;
  llvm::DenseMap<unsigned, mlir::LLVM::LLVMFuncOp> pollers;
  std::deque<std::function<void()>> pending;
  mlir::LLVM::LLVMFuncOp resumeEntry;
  std::string identity;
  /// The symbols of the `segno.control` functions, and those of other objects.
  llvm::StringSet<> shared;
  llvm::SmallVector<std::string> imports;
};

/// Returns true for a call of a `!segno.any`, or the code of one.
bool makesDynamicCalls(mlir::Operation *op);

/// Makes a lowered module name the runtime of `--heap=thread`.
void useThreadRuntime(mlir::ModuleOp module);

/// Calls with `k` as the continuation of the whole call: a tail call if that is
/// the identity, and else a native call and a throw. A trace shows that at
/// `loc`.
void callAndThrow(ModuleEmitter &parent, Machine &machine,
                  const Transfer &transfer, mlir::Value k, mlir::Location loc);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MODULEEMITTER_H
