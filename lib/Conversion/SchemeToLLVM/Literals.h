//===- Literals.h - Scheme's literals -------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SCHEMETOLLVM_LITERALS_H
#define SEGNO_LIB_CONVERSION_SCHEMETOLLVM_LITERALS_H

#include "Runtime/Scheme/ABI.h"
#include "segno/Conversion/Language.h"

namespace segno::scheme {

/// Immediates are compiled in. Other literals are built in the heap when the
/// program starts, so the collector needs no special case for them.
class Literals {
public:
  explicit Literals(Language::Host &host) : host(host) {}

  Language::Word emit(WordBuilder &builder, mlir::Attribute literal);
  Language::Startup finish();

private:
  /// Returns nothing for a literal that is in the heap.
  std::optional<abi::Value> getImmediate(mlir::Attribute literal);
  uint64_t getNameIndex(mlir::StringAttr name);
  void addStep(abi::LiteralStep step, std::optional<uint64_t> operand = {});
  void addSteps(mlir::Attribute literal);
  /// Adds the steps for a literal unless it has them, and returns its global.
  uint64_t build(mlir::Attribute literal);

  Language::Host &host;
  std::string names, steps;
  llvm::DenseMap<mlir::Attribute, uint64_t> nameIndices, globals;
  bool hasNumberText = false;
};

} // namespace segno::scheme

#endif // SEGNO_LIB_CONVERSION_SCHEMETOLLVM_LITERALS_H
