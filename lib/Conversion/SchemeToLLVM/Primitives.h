//===- Primitives.h - Scheme's primitives, opened in line -----------------===//

#ifndef SEGNO_LIB_CONVERSION_SCHEMETOLLVM_PRIMITIVES_H
#define SEGNO_LIB_CONVERSION_SCHEMETOLLVM_PRIMITIVES_H

#include "Dialect/Scheme/IR/Primitives.h"
#include "Runtime/Scheme/ABI.h"
#include "segno/Conversion/Language.h"

namespace segno::scheme {

inline mlir::Value toBoolean(WordBuilder &m, mlir::Value condition) {
  return m.select(condition, m.word(abi::trueValue), m.word(abi::falseValue));
}

// The common cases of arithmetic. They go to `otherwise` where the result is of
// another kind, or there is none.
mlir::Value emitOnFixnums(WordBuilder &m, Shape shape, mlir::Value a,
                          mlir::Value b, mlir::Block *otherwise);
mlir::Value emitOnFlonums(WordBuilder &m, Shape shape, mlir::Value a,
                          mlir::Value b, mlir::Block *otherwise);

/// One use of a primitive.
struct PrimitiveUse {
  WordBuilder &m;
  Language::Host &host;
  Form form;
  llvm::ArrayRef<Language::Word> args;
  /// Whether the first operand is known to have the form's type.
  bool isTested;
  /// Calls the runtime's function for the primitive.
  llvm::function_ref<mlir::Value()> callRuntime;
};

/// Emits a primitive on any operands.
Language::Word emitPrimitive(const PrimitiveUse &use);

} // namespace segno::scheme

#endif // SEGNO_LIB_CONVERSION_SCHEMETOLLVM_PRIMITIVES_H
