//===- ControlOps.cpp - Delimiters and capturing operators ----------------===//

#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/Verifiers.h"

using namespace mlir;
using namespace segno;

/// Checks that `op` binds one function, which takes the op's results.
static FailureOr<FunctionType> verifyCaptured(Operation *op) {
  Region &body = op->getRegion(0);
  if (body.getNumArguments() != 1 ||
      !isa<FnType, AnyType>(body.getArgument(0).getType()))
    return op->emitOpError("must bind one function, the continuation");
  FunctionType signature = getSignature(body.getArgument(0).getType(), 1);
  if (failed(verifyTypes(op, "results", op->getResultTypes(),
                         signature.getInputs())))
    return failure();
  return signature;
}

void ResetOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

LogicalResult ResetOp::verify() {
  if (getZero() && getLevel() != 1)
    return emitOpError("cannot be both `zero` and above level 1");
  if (getForm() && !isPlain())
    return emitOpError("of a form must be plain");
  return success();
}

LogicalResult ResetOp::verifyRegions() {
  if (getBody().getNumArguments() != 0)
    return emitOpError("cannot have region arguments");
  return verifyDirectBody(getBody(), getResultTypes());
}

void ShiftOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

void ShiftOp::getAsmBlockArgumentNames(Region &body,
                                       OpAsmSetValueNameFn setName) {
  suggestNames(body.getArguments(), setName, "k");
}

LogicalResult ShiftOp::verify() {
  if (getKind() != ShiftKind::Shift && getLevel() != 1)
    return emitOpError() << "as " << stringifyShiftKind(getKind())
                         << " cannot be above level 1";
  if (getKind() == ShiftKind::Segment && getTag())
    return emitOpError("as segment cannot have a tag");
  return success();
}

LogicalResult ShiftOp::verifyRegions() {
  FailureOr<FunctionType> resumption = verifyCaptured(*this);
  if (failed(resumption))
    return failure();
  return verifyDirectBody(getBody(), resumption->getResults());
}

void ShifterOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), "S");
}

/// Returns the signature of the one function that `signature` takes, or null.
static FunctionType getOnlyParameter(FunctionType signature) {
  if (!signature || signature.getNumInputs() != 1 ||
      !isa<FnType, AnyType>(signature.getInput(0)))
    return nullptr;
  return getSignature(signature.getInput(0), 1);
}

LogicalResult ShifterOp::verify() {
  FunctionType shift = getSignature(getType(), 1);
  FunctionType body = getOnlyParameter(shift);
  FunctionType resumption = getOnlyParameter(body);
  if (!resumption || resumption.getInputs() != shift.getResults() ||
      resumption.getResults() != body.getResults())
    return emitOpError("must have a type (((T…) -> A…) -> A…) -> T…");
  return success();
}

void CallCCOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

void CallCCOp::getAsmBlockArgumentNames(Region &body,
                                        OpAsmSetValueNameFn setName) {
  suggestNames(body.getArguments(), setName, "k");
}

LogicalResult CallCCOp::verifyRegions() {
  if (failed(verifyCaptured(*this)))
    return failure();
  return verifyDirectBody(getBody(), getResultTypes());
}
