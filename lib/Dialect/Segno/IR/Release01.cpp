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

constexpr StringLiteral programName = "segno_main", termName = "term";

/// Programs and terms have one answer type, `!segno.any`.
static bool hasTypedAnswers(Operation *module) {
  auto isTyped = [](TypeRange answer) {
    return answer.size() != 1 || !isa<AnyType>(answer.front());
  };
  auto stopAtTyped = [&](Operation *op) {
    auto shift = dyn_cast<ShiftOp>(op);
    bool found =
        shift
            ? isTyped(
                  getSignature(shift.getResumption().getType(), 1).getResults())
            : isa<ResetOp, ShifterOp>(op) && isTyped(op->getResultTypes());
    return found ? WalkResult::interrupt() : WalkResult::advance();
  };
  return module->walk(stopAtTyped).wasInterrupted();
}

bool ExportOp::hasTellingName() {
  return getName() == programName || getName() == termName;
}

ExportKind ExportOp::getKind() {
  if (std::optional<ExportKind> declared = getDeclaredKind())
    return *declared;
  FunctionType type = getFunction().getType().getSignature();
  bool isProgram = getName() == programName && type.getNumResults() == 0;
  bool isTerm = getName() == termName && type.getNumResults() == 1 &&
                isa<AnyType>(type.getResult(0));
  if ((!isProgram && !isTerm) || type.getNumInputs() != 0 ||
      hasTypedAnswers((*this)->getParentOp()))
    return ExportKind::Function;
  return isProgram ? ExportKind::Program : ExportKind::Term;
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
