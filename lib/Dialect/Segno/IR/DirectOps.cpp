//===- DirectOps.cpp - Functions, binders and cells -----------------------===//

#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/Verifiers.h"
#include "mlir/IR/Builders.h"

using namespace mlir;
using namespace segno;

LogicalResult segno::verifyTypes(Operation *op, StringRef what,
                                 TypeRange actual, TypeRange expected) {
  if (actual == expected)
    return success();
  return op->emitOpError() << "has " << what << " of types (" << actual
                           << "), but needs (" << expected << ")";
}

LogicalResult segno::verifyApplication(Operation *op, Type callee,
                                       TypeRange args, TypeRange results,
                                       bool spread) {
  if (spread && (!isa<AnyType>(callee) || args.empty()))
    return op->emitOpError("needs a dynamic callee and a list to spread");
  FunctionType signature = getSignature(callee, args.size());
  if (failed(verifyTypes(op, "arguments", args, signature.getInputs())))
    return failure();
  return verifyTypes(op, "results", results, signature.getResults());
}

LogicalResult segno::verifyDirectBody(Region &body, TypeRange types) {
  for (Block &block : body) {
    Operation *last = &block.back();
    if (isa<YieldOp>(last)) {
      if (failed(verifyTypes(last, "values", last->getOperandTypes(), types)))
        return failure();
    } else if (last->getDialect() == body.getParentOp()->getDialect() ||
               last->hasTrait<OpTrait::ReturnLike>()) {
      return last->emitOpError()
             << "cannot end the direct-style body of '"
             << body.getParentOp()->getName() << "'; use 'segno.yield'";
    }
  }
  return success();
}

//===----------------------------------------------------------------------===//
// LambdaOp
//===----------------------------------------------------------------------===//

void LambdaOp::build(OpBuilder &builder, OperationState &state, Type type,
                     TypeRange argumentTypes, StringAttr name, bool rest) {
  state.addTypes(type);
  Properties &properties = state.getOrAddProperties<Properties>();
  properties.name = name;
  if (rest)
    properties.rest = builder.getUnitAttr();
  Block &entry = state.addRegion()->emplaceBlock();
  for (Type argumentType : argumentTypes)
    entry.addArgument(argumentType, state.location);
}

BlockArgument LambdaOp::getContinuation() {
  Block::BlockArgListType args = getBody().getArguments();
  if (args.empty() || !isa<ContType>(args.back().getType()))
    return nullptr;
  return args.back();
}

Block::BlockArgListType LambdaOp::getParameters() {
  return getBody().getArguments().drop_back(getContinuation() ? 1 : 0);
}

void LambdaOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestName(getResult(), setName, getName().value_or(""));
}

void LambdaOp::getAsmBlockArgumentNames(Region &, OpAsmSetValueNameFn setName) {
  suggestNames(getParameters(), setName);
  if (Value k = getContinuation())
    suggestName(k, setName, "k");
}

LogicalResult LambdaOp::verify() {
  ValueRange parameters = getParameters();
  if (getRest() && (!isa<AnyType>(getType()) || parameters.empty()))
    return emitOpError("needs a dynamic type and a parameter for 'rest'");
  FunctionType signature = getSignature(getType(), parameters.size());
  if (failed(verifyTypes(*this, "parameters", parameters.getTypes(),
                         signature.getInputs())))
    return failure();
  if (llvm::any_of(signature.getInputs(), llvm::IsaPred<ContType>))
    return emitOpError("can take a continuation only as its last argument");
  if (Value k = getContinuation())
    return verifyTypes(*this, "a continuation",
                       cast<ContType>(k.getType()).getInputs(),
                       signature.getResults());
  if (getDirect())
    return emitOpError("can only be 'direct' in CCS");
  return success();
}

LogicalResult LambdaOp::verifyRegions() {
  if (failed(getContinuation()
                 ? verifyTerm(getBody())
                 : verifyDirectBody(getBody(),
                                    getSignature(getType(), 0).getResults())))
    return failure();
  return verifyScope(*this);
}

//===----------------------------------------------------------------------===//
// LetRecOp
//===----------------------------------------------------------------------===//

void LetRecOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  for (Value result : getResults())
    if (auto lambda = getDefinition<LambdaOp>(result);
        lambda && lambda.getName())
      setName(result, *lambda.getName());
}

LogicalResult LetRecOp::verifyRegions() {
  if (getRegion().getNumArguments() != 0)
    return emitOpError("cannot have region arguments");
  if (failed(verifyDirectBody(getRegion(), getResultTypes())))
    return failure();
  Block *body = getBody();
  if (!isa<YieldOp>(body->back()))
    return emitOpError("must end in 'segno.yield'");
  for (Operation &member : body->without_terminator())
    if (!isa<LambdaOp, ContOp, ClosureOp>(member) ||
        member.getName() != body->front().getName())
      return member.emitOpError("cannot stand in this letrec, which holds only "
                                "lambdas, continuations or closures");
  for (Value member : body->back().getOperands())
    if (member.getParentBlock() != body)
      return emitOpError("can only yield its own members");
  return success();
}

//===----------------------------------------------------------------------===//
// The smaller ops
//===----------------------------------------------------------------------===//

void ApplyOp::build(OpBuilder &builder, OperationState &state, Value callee,
                    ValueRange args, bool spread) {
  build(builder, state, getSignature(callee.getType(), 0).getResults(), callee,
        args, spread);
}

LogicalResult ApplyOp::verify() {
  return verifyApplication(*this, getCallee().getType(), getArgs().getTypes(),
                           getResultTypes(), getSpread());
}

void LetOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestNames(getResults(), setName);
}

LogicalResult LetOp::verifyRegions() {
  if (getBody().getNumArguments() != 0)
    return emitOpError("cannot have region arguments");
  return verifyDirectBody(getBody(), getResultTypes());
}

LogicalResult YieldOp::verify() {
  Operation *parent = (*this)->getParentOp();
  if (parent->getDialect() != (*this)->getDialect())
    return emitOpError() << "cannot end a region of '" << parent->getName()
                         << "'";
  return success();
}

void FreeOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), getName());
}

LogicalResult ExportOp::verify() {
  ExportKind kind = getDeclaredKind().value_or(ExportKind::Function);
  if (kind == ExportKind::Function)
    return success();
  SmallVector<Type, 1> results(kind == ExportKind::Term ? 1 : 0,
                               AnyType::get(getContext()));
  Type expected = FnType::get(FunctionType::get(getContext(), {}, results));
  if (getFunction().getType() == expected)
    return success();
  return emitOpError() << "of a " << stringifyExportKind(kind)
                       << " needs the type " << expected;
}

void RefOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  suggestName(getResult(), setName);
}

LogicalResult RefOp::verify() {
  if (getInitial() && isa<ModuleOp>((*this)->getParentOp()))
    return emitOpError("is global, so cannot have an initial value");
  if (isa<ContType>(getType().getElementType()))
    return emitOpError("cannot hold a continuation, only its resumption");
  return success();
}
