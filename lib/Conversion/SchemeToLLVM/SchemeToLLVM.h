//===- SchemeToLLVM.h - Scheme as a language of the lowering --------------===//

#ifndef SEGNO_LIB_CONVERSION_SCHEMETOLLVM_SCHEMETOLLVM_H
#define SEGNO_LIB_CONVERSION_SCHEMETOLLVM_SCHEMETOLLVM_H

#include "mlir/IR/DialectRegistry.h"

namespace segno::scheme {

/// Gives the scheme dialect its `LanguageInterface`.
void registerLanguage(mlir::DialectRegistry &registry);

} // namespace segno::scheme

#endif // SEGNO_LIB_CONVERSION_SCHEMETOLLVM_SCHEMETOLLVM_H
