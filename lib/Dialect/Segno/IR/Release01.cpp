//===- Release01.cpp - Exports as release 0.1 wrote them ------------------===//
//
// Release 0.1 had no kinds of export, and told a program or a term by its name.
// Its files and the front ends written for it still leave the kind out.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/IR/Bytecode.h"
#include "segno/Dialect/Segno/IR/Segno.h"

using namespace mlir;
using namespace segno;

ExportKind ExportOp::getKind() {
  if (std::optional<ExportKind> declared = getDeclaredKind())
    return *declared;
  FunctionType type = getFunction().getType().getSignature();
  if (type.getNumInputs() != 0)
    return ExportKind::Function;
  if (getName() == "segno_main" && type.getNumResults() == 0)
    return ExportKind::Program;
  if (getName() == "term" && type.getNumResults() == 1 &&
      isa<AnyType>(type.getResult(0)))
    return ExportKind::Term;
  return ExportKind::Function;
}

LogicalResult ExportOp::readProperties(DialectBytecodeReader &reader,
                                       OperationState &state) {
  Properties &properties = state.getOrAddProperties<Properties>();
  if (failed(reader.readOptionalAttribute(properties.local)) ||
      failed(reader.readAttribute(properties.name)))
    return failure();
  auto version = reader.getDialectVersion<SegnoDialect>();
  if (failed(version) ||
      static_cast<const VersionedBytecode::Version *>(*version)->number < 2)
    return success();
  return reader.readOptionalAttribute(properties.declared_kind);
}

void ExportOp::writeProperties(DialectBytecodeWriter &writer) {
  writer.writeOptionalAttribute(getLocalAttr());
  writer.writeAttribute(getNameAttr());
  writer.writeOptionalAttribute(getDeclaredKindAttr());
}
