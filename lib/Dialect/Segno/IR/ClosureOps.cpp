//===- ClosureOps.cpp - The grammar of closed CCS -------------------------===//
//
// In closed CCS every function stands in the module as a `segno.code`, so
// MLIR's own scoping shows that it has no free variables. What is left to check
// is that callers agree with the code, and that a label stays in its function.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/Verifiers.h"

using namespace mlir;
using namespace segno;

//===----------------------------------------------------------------------===//
// CodeOp
//===----------------------------------------------------------------------===//

static bool takesContinuation(CodeOp code) {
  return !code.isContinuation() && !code.getDirect();
}

Block::BlockArgListType CodeOp::getCaptures() {
  return getBody()->getArguments().take_front(getCaptureCount());
}

BlockArgument CodeOp::getSelf() {
  return getBoxed() ? getBody()->getArgument(getCaptureCount()) : nullptr;
}

Block::BlockArgListType CodeOp::getParameters() {
  return getBody()
      ->getArguments()
      .drop_front(getCaptureCount() + getBoxed())
      .drop_back(takesContinuation(*this));
}

BlockArgument CodeOp::getContinuation() {
  return takesContinuation(*this) ? getBody()->getArguments().back() : nullptr;
}

Block::BlockArgListType CodeOp::getEnvironment() {
  return getBoxed() ? getBody()->getArguments().slice(getCaptureCount(), 1)
                    : getCaptures();
}

void CodeOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), getName().value_or(isContinuation() ? "frame" : "code"));
}

void CodeOp::getAsmBlockArgumentNames(Region &body,
                                      OpAsmSetValueNameFn setName) {
  for (BlockArgument arg : body.getArguments()) {
    if (getBoxed() && arg.getArgNumber() == getCaptureCount())
      setName(arg, "self");
    else
      suggestName(arg, setName, isa<ContType>(arg.getType()) ? "k" : "");
  }
}

/// Returns what a function of type `closure` gives to its continuation.
static ContType getAnswerType(Type closure) {
  return ContType::get(closure.getContext(),
                       getSignature(closure, 0).getResults());
}

LogicalResult CodeOp::verify() {
  Type type = getClosureType();
  if (getBody()->getNumArguments() <
      uint64_t(getCaptureCount()) + getBoxed() + takesContinuation(*this))
    return emitOpError("has too few arguments for its captures, closure and "
                       "continuation");
  if (!std::is_partitioned(getCaptures().begin(), getCaptures().end(),
                           [](Value v) { return isManaged(v.getType()); }))
    return emitOpError("must list its collected captures first");
  if (getSelf() &&
      failed(verifyTypes(*this, "a closure", getSelf().getType(), type)))
    return failure();

  ValueRange parameters = getParameters();
  if (getRest() && (!isa<AnyType>(type) || parameters.empty()))
    return emitOpError("needs a dynamic type and a parameter for 'rest'");
  if (auto continuation = dyn_cast<ContType>(type)) {
    if (getDirect())
      return emitOpError("of a continuation cannot be 'direct'");
    return verifyTypes(*this, "parameters", parameters.getTypes(),
                       continuation.getInputs());
  }
  if (getContinuation() &&
      failed(verifyTypes(*this, "a continuation", getContinuation().getType(),
                         getAnswerType(type))))
    return failure();
  return verifyTypes(*this, "parameters", parameters.getTypes(),
                     getSignature(type, parameters.size()).getInputs());
}

/// Returns true if `use` only runs the continuation in the function that it
/// stands in, so that a label will do.
static bool acceptsLabel(OpOperand &use) {
  Operation *user = use.getOwner();
  if (isa<DelimitOp>(user->getParentOp()))
    return false;
  if (auto enter = dyn_cast<EnterOp>(user))
    return enter.getContinuation() &&
           use.getOperandNumber() + 1 == user->getNumOperands() &&
           enter.getTarget().getDirect();
  return isa<ThrowOp, DelimitOp, YieldOp>(user);
}

/// Returns true if `value` is plainly a closure of `known` code.
static bool lacksEntry(Value value) {
  if (auto arg = dyn_cast<BlockArgument>(value)) {
    auto code = dyn_cast<CodeOp>(arg.getOwner()->getParentOp());
    return code && code.getKnown() && arg == code.getSelf();
  }
  // A closure in the module may not have been verified yet.
  auto closure = dyn_cast<ClosureOp>(value.getDefiningOp());
  if (auto group = value.getDefiningOp<LetRecOp>();
      group && !isa<ModuleOp>(group->getParentOp()))
    closure = getDefinition<ClosureOp>(value);
  CodeOp code =
      closure && closure->getNumOperands() != 0 ? closure.getTarget() : nullptr;
  return code && code.getKnown();
}

/// Returns true if `use` only keeps a closure for a later `segno.enter`.
static bool isEnvironment(OpOperand &use) {
  if (auto enter = dyn_cast<EnterOp>(use.getOwner()))
    return use.getOperandNumber() <= enter.getEnvironment().size();
  return isa<ClosureOp, YieldOp>(use.getOwner());
}

static LogicalResult verifyClosed(Operation *op) {
  if (isa<LambdaOp, ShifterOp, LetOp>(op) || isDirectControl(op))
    return op->emitOpError("cannot stand in closed CCS");
  if (auto delimit = dyn_cast<DelimitOp>(op)) {
    Operation &only = delimit.getBody()->front();
    auto enter = dyn_cast<EnterOp>(only);
    if (!isa<ThrowOp, CallOp, EnterOp>(only) ||
        (enter && enter.getTarget().getDirect()))
      return op->emitOpError("in closed CCS must hold a single throw, call, "
                             "or enter of code that is not direct");
  }
  for (OpOperand &use : op->getOpOperands()) {
    Type type = use.get().getType();
    if (isa<CodeType>(type) &&
        (!isa<ClosureOp, EnterOp>(op) || use.getOperandNumber() != 0))
      return op->emitOpError("uses code as a value; make a closure of it");
    if (isa<ContType>(type) && getDefinition<ContOp>(use.get()) &&
        !acceptsLabel(use))
      return op->emitOpError("lets a label escape; it needs code of its own");
    if (!isEnvironment(use) && lacksEntry(use.get()))
      return op->emitOpError("uses a closure of 'known' code, which only "
                             "'segno.enter' can run");
  }
  return success();
}

LogicalResult CodeOp::verifyRegions() {
  if (failed(verifyTerm(getRegion())))
    return failure();
  WalkResult result = getBody()->walk(
      [](Operation *op) -> WalkResult { return verifyClosed(op); });
  return failure(result.wasInterrupted());
}

//===----------------------------------------------------------------------===//
// ClosureOp and EnterOp
//===----------------------------------------------------------------------===//

CodeOp ClosureOp::getTarget() { return getCode().getDefiningOp<CodeOp>(); }
CodeOp EnterOp::getTarget() { return getCode().getDefiningOp<CodeOp>(); }

/// Code may stand after its users, and then has not been verified yet.
static LogicalResult verifyTarget(Operation *op, CodeOp code) {
  if (!code)
    return op->emitOpError("must name a 'segno.code'");
  return failure(failed(code.verifyInvariantsImpl()) || failed(code.verify()));
}

void ClosureOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  setName(getResult(), "closure");
}

LogicalResult ClosureOp::verify() {
  CodeOp code = getTarget();
  if (failed(verifyTarget(*this, code)) ||
      failed(verifyTypes(*this, "a result", getType(), code.getClosureType())))
    return failure();
  if (!getCaptures().empty() && isa<ModuleOp>((*this)->getParentOp()))
    return emitOpError("is static, so cannot have captures");
  return verifyTypes(*this, "captures", getCaptures().getTypes(),
                     ValueRange(code.getCaptures()).getTypes());
}

LogicalResult EnterOp::verify() {
  CodeOp code = getTarget();
  if (failed(verifyTarget(*this, code)))
    return failure();
  if (code.getRest())
    return emitOpError("cannot enter code that has a 'rest' parameter");
  SmallVector<Type, 1> given, wanted;
  if (getContinuation())
    given.push_back(getContinuation().getType());
  if (!code.isContinuation())
    wanted.push_back(getAnswerType(code.getClosureType()));
  return failure(
      failed(verifyTypes(*this, "an environment", getEnvironment().getTypes(),
                         ValueRange(code.getEnvironment()).getTypes())) ||
      failed(verifyTypes(*this, "arguments", getArgs().getTypes(),
                         ValueRange(code.getParameters()).getTypes())) ||
      failed(verifyTypes(*this, "a continuation", given, wanted)));
}
