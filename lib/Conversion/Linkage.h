//===- Linkage.h - The names and convention of compiled code --------------===//

#ifndef SEGNO_LIB_CONVERSION_LINKAGE_H
#define SEGNO_LIB_CONVERSION_LINKAGE_H

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Operation.h"
#include "llvm/ADT/StringExtras.h"

namespace segno {

/// Returns a name like `name` that, with a suffix `.N`, means nothing to LLVM,
/// the assembler or the linker.
inline std::string makeInertStem(llvm::StringRef name) {
  // Among the others, `@` starts a version, and `"` ends a name in assembly.
  constexpr llvm::StringLiteral harmless = "_.-?!*<>=/+";
  std::string stem = name.str();
  for (char &c : stem)
    if (llvm::isASCII(c) && !llvm::isAlnum(c) && !harmless.contains(c))
      c = '_';
  // A leading dot makes a label, a digit a number, and `llvm.` an intrinsic.
  llvm::StringRef first = llvm::StringRef(stem).split('.').first;
  bool isSpecial = first.empty() || llvm::isDigit(first[0]) || first == "llvm";
  return isSpecial ? "_" + stem : stem;
}

/// The LLVM dialect cannot name `preserve_none`, so the translation to LLVM IR
/// gives it to the functions and calls that have this attribute.
constexpr llvm::StringLiteral preserveNoneAttrName = "segno.preserve_none";

inline void markPreserveNone(mlir::Operation *op) {
  op->setDiscardableAttr(preserveNoneAttrName,
                         mlir::UnitAttr::get(op->getContext()));
}

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_LINKAGE_H
