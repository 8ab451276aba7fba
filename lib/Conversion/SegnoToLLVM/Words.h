//===- Words.h - Typed values as machine words ----------------------------===//
//
// Registers, frames and the argument buffer hold 64-bit words. These functions
// take values of LLVM types apart into words, and put them together again.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_WORDS_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_WORDS_H

#include "mlir/IR/Builders.h"

namespace mlir {
class LLVMTypeConverter;
} // namespace mlir

namespace segno {

/// Makes each managed type one word.
void addManagedTypeConversions(mlir::LLVMTypeConverter &converter);

/// Returns true if values of the LLVM type can be taken apart.
bool fitsInWords(mlir::Type type);

unsigned countWords(mlir::Type type);

void appendWords(mlir::ImplicitLocOpBuilder &builder, mlir::Value value,
                 llvm::SmallVectorImpl<mlir::Value> &words);

/// Builds a value from as many words as `nextWord` is asked for.
mlir::Value assembleWords(mlir::ImplicitLocOpBuilder &builder, mlir::Type type,
                          llvm::function_ref<mlir::Value()> nextWord);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_WORDS_H
