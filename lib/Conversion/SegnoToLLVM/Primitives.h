//===- Primitives.h - Scheme's primitives, opened in line -----------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PRIMITIVES_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PRIMITIVES_H

#include "Conversion/SegnoToLLVM/Machine.h"

namespace segno {

/// The common cases of an arithmetic primitive. Either may be null.
struct Arithmetic {
  /// With one operand, `b` is zero. Goes to `otherwise` where the result is of
  /// another kind, or there is none.
  using Case = mlir::Value (*)(Machine &, mlir::Value a, mlir::Value b,
                               mlir::Block *otherwise);
  Case onFixnums;
  /// Takes and gives unboxed numbers.
  Case onFlonums;
  bool isTest = false;
};

/// Returns null if `op` is not such a primitive.
const Arithmetic *getArithmetic(mlir::Operation *op);

/// One use of a primitive on data.
struct PrimitiveUse {
  Machine &machine;
  llvm::ArrayRef<mlir::Value> args;
  /// Which of the operands are known to be fixnums.
  llvm::ArrayRef<bool> isFixnum;
  /// Whether the first operand is known to pass the primitive's type test.
  bool isTested;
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
  /// The type test that the first operand has to pass, if any.
  llvm::StringRef test = "";
};

/// Returns null if the primitive is always a call to the runtime.
const OpenPrimitive *getOpenPrimitive(llvm::StringRef name);

/// Returns a new object with a data header.
mlir::Value makeObject(Machine &machine, abi::Kind kind,
                       llvm::ArrayRef<mlir::Value> words);

mlir::Value makePair(Machine &machine, mlir::Value car, mlir::Value cdr);

/// Unboxes a flonum, and goes to `otherwise` with any other value.
mlir::Value unboxFlonum(Machine &machine, mlir::Value value,
                        mlir::Block *otherwise);

mlir::Value hasTag(Machine &machine, mlir::Value value, abi::Tag tag);
mlir::Value isFixnum(Machine &machine, mlir::Value value);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_PRIMITIVES_H
