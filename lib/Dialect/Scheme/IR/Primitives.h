//===- Primitives.h - The table of Scheme's primitives --------------------===//

#ifndef SEGNO_LIB_DIALECT_SCHEME_IR_PRIMITIVES_H
#define SEGNO_LIB_DIALECT_SCHEME_IR_PRIMITIVES_H

#include "segno/Dialect/Segno/IR/Segno.h"

namespace segno::scheme {

/// The most that a primitive can do. Each includes those before it.
enum class Effect : uint8_t {
  /// Depends only on its operands, and cannot fail.
  Pure,
  /// Makes a new object or reads a mutable one, so it can be dropped.
  Reads,
  /// Can fail, write or do I/O.
  Writes,
  /// Never returns.
  Exits,
  /// Calls compiled code, and so can collect.
  Reenters,
};

/// A row of Runtime/Primitives.def.
struct Primitive {
  static constexpr int variadic = -1;

  llvm::StringLiteral name;
  /// The runtime's function, or empty if the compiler always opens it.
  llvm::StringLiteral symbol;
  int arity;
  Effect effect;
  ValueFlow flow;
};

llvm::ArrayRef<Primitive> getPrimitives();

/// Returns null if there is no such primitive.
const Primitive *lookupPrimitive(llvm::StringRef name);

} // namespace segno::scheme

#endif // SEGNO_LIB_DIALECT_SCHEME_IR_PRIMITIVES_H
