//===- StaticData.h - Literals, globals, sites and descriptors ------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_STATICDATA_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_STATICDATA_H

#include "Conversion/SegnoToLLVM/Machine.h"
#include "llvm/ADT/MapVector.h"

namespace segno {

/// Collects what compiled code refers to, and writes it out as the module's
/// `abi::Program`.
class StaticData {
public:
  explicit StaticData(SymbolPool &symbols);

  /// Returns the word for a Scheme literal, or nothing if it is in the heap.
  std::optional<abi::Value> getImmediate(mlir::Attribute literal);
  mlir::Value getLiteral(Machine &machine, mlir::Attribute literal);

  /// Returns the address of a global cell that holds values of the LLVM type.
  mlir::Value getGlobal(Machine &machine, mlir::Value cell, mlir::Type type,
                        bool managed);

  /// Returns 0 for a location outside the user's code.
  uint32_t getSite(mlir::Location loc);

  /// Returns the address of a null-terminated string, or null for no string.
  mlir::Value getString(Machine &machine, mlir::StringAttr text);

  /// Adds an `abi::Descriptor`, and returns its symbol.
  std::string addDescriptor(mlir::Location loc, mlir::LLVM::LLVMFuncOp call,
                            mlir::LLVM::LLVMFuncOp resume,
                            mlir::StringAttr name, unsigned tracedWords,
                            unsigned rawWords);
  /// Adds a closure with no fields, and returns its symbol.
  std::string addStaticClosure(mlir::Location loc, llvm::StringRef descriptor);

  llvm::StringRef getProgramSymbol() const { return programSymbol; }
  void finish(mlir::Location loc, mlir::LLVM::LLVMFuncOp callThunk);

private:
  mlir::Value getSlot(Machine &machine, uint64_t index);
  void addStep(abi::LiteralStep step, std::optional<uint64_t> operand = {});
  void addSteps(mlir::Attribute literal);
  /// Adds the steps for a literal unless it has them, and returns its slot.
  uint64_t build(mlir::Attribute literal);
  uint64_t getNameIndex(mlir::StringAttr name);
  void addBytes(llvm::StringRef symbol, llvm::StringRef bytes);
  /// Adds a constant structure of the values that `build` makes.
  void addStruct(
      mlir::Location loc, llvm::StringRef symbol,
      llvm::ArrayRef<mlir::Type> types, unsigned alignment,
      llvm::function_ref<llvm::SmallVector<mlir::Value>(Machine &)> build);

  SymbolPool &symbols;
  std::string programSymbol, globalsSymbol;
  std::string sites = std::string(1, '\0'), names, steps;
  llvm::DenseMap<mlir::Attribute, uint32_t> siteOffsets;
  llvm::DenseMap<mlir::Attribute, uint64_t> nameIndices, literalSlots;
  llvm::DenseMap<mlir::Value, uint64_t> cellSlots;
  llvm::DenseMap<mlir::Value, std::string> rawCells;
  llvm::DenseMap<mlir::Attribute, std::string> strings;
  uint64_t slotCount = 0;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_STATICDATA_H
