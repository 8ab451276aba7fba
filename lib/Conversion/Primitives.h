//===- Primitives.h - Scheme's primitives, opened in line -----------------===//

#ifndef SEGNO_LIB_CONVERSION_PRIMITIVES_H
#define SEGNO_LIB_CONVERSION_PRIMITIVES_H

#include "Conversion/Machine.h"

namespace segno {

/// The case of an arithmetic primitive where all its operands are fixnums.
struct FixnumCase {
  /// Goes to `otherwise` where the result is no fixnum, or there is none.
  mlir::Value (*emit)(Machine &, mlir::Value a, mlir::Value b,
                      mlir::Block *otherwise);
  bool givesFixnum;
};

/// Returns null if `op` is not such a primitive.
const FixnumCase *getFixnumCase(mlir::Operation *op);

/// One use of a primitive on data.
struct PrimitiveUse {
  Machine &machine;
  llvm::ArrayRef<mlir::Value> args;
  /// Which of the operands are known to be fixnums.
  llvm::ArrayRef<bool> isFixnum;
  /// Calls the runtime's function for the primitive.
  llvm::function_ref<mlir::Value()> callRuntime;
  llvm::function_ref<mlir::Value()> getIdentity;
};

struct OpenPrimitive {
  enum Trait : uint8_t {
    None,
    GivesFixnum,
    /// Allocates a word for each operand, and a header.
    MakesObject,
    /// Allocates a word for each operand.
    MakesPair,
    /// Stores its last operand in an object.
    Stores,
  };
  mlir::Value (*emit)(const PrimitiveUse &);
  Trait trait = None;
};

/// Returns null if the primitive is always a call to the runtime.
const OpenPrimitive *getOpenPrimitive(llvm::StringRef name);

/// Returns a new object with a data header.
mlir::Value makeObject(Machine &machine, abi::Kind kind,
                       llvm::ArrayRef<mlir::Value> words);

mlir::Value hasTag(Machine &machine, mlir::Value value, abi::Tag tag);
mlir::Value isFixnum(Machine &machine, mlir::Value value);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_PRIMITIVES_H
