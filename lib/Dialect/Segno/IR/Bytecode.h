//===- Bytecode.h - The dialect's version in bytecode ---------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_IR_BYTECODE_H
#define SEGNO_LIB_DIALECT_SEGNO_IR_BYTECODE_H

#include "mlir/Bytecode/BytecodeImplementation.h"

namespace segno {

/// Writes the dialect's version, and refuses a file from a later one. After a
/// change that old files do not fit, raise `currentVersion` and convert them in
/// Release01.cpp. Types are stored as their text.
class VersionedBytecode : public mlir::BytecodeDialectInterface {
public:
  explicit VersionedBytecode(mlir::Dialect *dialect)
      : BytecodeDialectInterface(dialect) {}

  void writeVersion(mlir::DialectBytecodeWriter &writer) const final {
    writer.writeVarInt(currentVersion);
  }

  std::unique_ptr<mlir::DialectVersion>
  readVersion(mlir::DialectBytecodeReader &reader) const final {
    auto version = std::make_unique<Version>();
    if (mlir::failed(reader.readVarInt(version->number)))
      return nullptr;
    if (version->number <= currentVersion)
      return version;
    reader.emitError() << "this file has version " << version->number
                       << " of the '" << getDialect()->getNamespace()
                       << "' dialect, but this Segno reads only up to version "
                       << currentVersion;
    return nullptr;
  }

  struct Version : mlir::DialectVersion {
    uint64_t number = 0;
  };

private:
  static constexpr uint64_t currentVersion = 2;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_IR_BYTECODE_H
