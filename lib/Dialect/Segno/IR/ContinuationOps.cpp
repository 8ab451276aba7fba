//===- ContinuationOps.cpp - The grammar of CCS ---------------------------===//
//
// Figure 3 annotates terms and continuations with Δ, which is either the
// function's continuation variable or •. Here Δ is the nearest enclosing
// `segno.lambda` or `segno.delimit`, called the scope.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/Verifiers.h"
#include "mlir/IR/Builders.h"

using namespace mlir;
using namespace segno;

LogicalResult segno::verifyTerm(Region &body) {
  if (body.hasOneBlock() &&
      isa<ThrowOp, CallOp, EnterOp, DelimitOp, BranchOp, UnreachableOp>(
          body.front().back()))
    return success();
  return body.getParentOp()->emitOpError(
      "must hold a CCS term: one block that ends in a throw, call, delimit, "
      "branch or unreachable");
}

static bool isContracted(Operation *op) {
  auto module = op->getParentOfType<ModuleOp>();
  return module && module->hasAttr(SegnoDialect::contractedAttrName);
}

static bool isDirectStyle(Operation *op) {
  if (auto lambda = dyn_cast<LambdaOp>(op))
    return !lambda.getContinuation();
  return isa<LetOp>(op) || isDirectControl(op);
}

namespace {
class ScopeVerifier {
public:
  explicit ScopeVerifier(Operation *root) : root(root) {
    inReach.insert_range(root->getRegion(0).getArguments());
  }

  LogicalResult verify(Region &region) {
    // The members of a letrec use one another before their definitions.
    for (Operation &op : region.getOps())
      if (isa<ContOp, LetRecOp>(op))
        inReach.insert_range(op.getResults());
    for (Operation &op : region.getOps())
      if (failed(verify(&op)))
        return failure();
    return success();
  }

private:
  LogicalResult verify(Operation *op) {
    if (isa<ClosureOp, EnterOp>(op))
      return op->emitOpError("can only stand in a 'segno.code'");
    if (!isDirectStyle(root) && isDirectStyle(op))
      return op->emitOpError("is direct style, and cannot stand in CCS");
    for (Value operand : op->getOperands())
      if (isa<ContType>(operand.getType()) && failed(verifyUse(op, operand)))
        return failure();
    if (isa<LambdaOp, DelimitOp>(op))
      return success();
    for (Region &region : op->getRegions())
      if (failed(verify(region)))
        return failure();
    return success();
  }

  LogicalResult verifyUse(Operation *user, Value k) {
    if (!isa<ThrowOp, CallOp, DelimitOp, ResumptionOp, YieldOp>(user))
      return user->emitOpError("uses a continuation as a value");
    bool delimited = isa<DelimitOp>(root);
    StringRef fault;
    if (k.getDefiningOp<IdentityOp>())
      fault = delimited ? "" : "uses the identity outside a delimiter";
    else if (!inReach.contains(k))
      fault = delimited ? "uses a continuation from outside its delimiter"
                        : "uses a continuation from outside its function";
    else if (isa<ResumptionOp>(user) && !delimited)
      fault = "captures a continuation outside a delimiter";
    if (fault.empty())
      return success();
    if (!contracted)
      contracted = isContracted(root);
    if (contracted)
      return success();
    InFlightDiagnostic error = user->emitOpError(fault);
    error.attachNote(k.getLoc()) << "the continuation is defined here";
    return error;
  }

  Operation *root;
  llvm::SmallDenseSet<Value, 8> inReach;
  bool contracted = false;
};
} // namespace

LogicalResult segno::verifyScope(Operation *root) {
  return ScopeVerifier(root).verify(root->getRegion(0));
}

static TypeRange getAwaited(Value continuation) {
  return cast<ContType>(continuation.getType()).getInputs();
}

void ContOp::build(OpBuilder &builder, OperationState &state,
                   TypeRange inputs) {
  state.addTypes(ContType::get(builder.getContext(), llvm::to_vector(inputs)));
  Block &body = state.addRegion()->emplaceBlock();
  for (Type type : inputs)
    body.addArgument(type, state.location);
}

void ContOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), "j");
}

void ContOp::getAsmBlockArgumentNames(Region &body,
                                      OpAsmSetValueNameFn setName) {
  suggestNames(body.getArguments(), setName);
}

LogicalResult ContOp::verifyRegions() {
  if (failed(verifyTerm(getRegion())))
    return failure();
  return verifyTypes(*this, "arguments", getBody()->getArgumentTypes(),
                     getAwaited(getResult()));
}

void IdentityOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), "id");
}

void ResumptionOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), "resume");
}

LogicalResult ResumptionOp::verify() {
  return verifyTypes(*this, "a continuation", getAwaited(getContinuation()),
                     getSignature(getType(), 1).getInputs());
}

LogicalResult ThrowOp::verify() {
  return verifyTypes(*this, "arguments", getArgs().getTypes(),
                     getAwaited(getContinuation()));
}

LogicalResult CallOp::verify() {
  return verifyApplication(*this, getCallee().getType(), getArgs().getTypes(),
                           getAwaited(getContinuation()), getSpread());
}

LogicalResult DelimitOp::verifyRegions() {
  if (failed(verifyTerm(getRegion())))
    return failure();
  // Closed code has a grammar of its own.
  Operation *scope = (*this)->getParentOp();
  while (scope && !isa<LambdaOp, DelimitOp, CodeOp>(scope))
    scope = scope->getParentOp();
  return isa_and_nonnull<CodeOp>(scope) ? success() : verifyScope(*this);
}

LogicalResult BranchOp::verifyRegions() {
  return failure(failed(verifyTerm(getThenRegion())) ||
                 failed(verifyTerm(getElseRegion())));
}
