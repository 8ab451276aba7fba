//===- LocalFunctions.cpp - Lambda lifting for typed CCS ------------------===//
//
// A continuation that is resumed twice is often left as a local function, or as
// a continuation that inner delimiters throw to. If it is only ever called, it
// needs no closure: it can be static, and take its free values as arguments.
//
// That is done for all such functions of a static one, or for none. There is no
// gain if one is recursive or escapes, or uses a cell or another continuation
// from outside it, since the function around it then stays in CCS.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Dialect/Segno/Transforms/Reflection/DS.h"
#include "Dialect/Segno/Utils/Values.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;

/// Each may take all the values of the function around it, so that many would
/// make quadratic code. In CCS those values are packed.
static constexpr size_t maxFunctions = 64;

static bool canBePassed(Value value) {
  return value.getDefiningOp<LambdaOp>() || !mentionsManaged(value.getType());
}

static bool isOnlyCalled(LambdaOp lambda) {
  return llvm::all_of(lambda->getUses(), [](OpOperand &use) {
    return isa<CallOp>(use.getOwner()) && use.getOperandNumber() == 0;
  });
}

namespace {
/// What one static function has to lift.
class LocalFunctions {
public:
  /// Returns false if there is nothing to lift, or something that cannot be.
  bool find(LambdaOp root);

  /// The continuations that are called, with their answer types.
  llvm::MapVector<ContOp, ContType> continuations;

private:
  bool visit(Operation *parent, Operation *scope);
  bool addContinuation(Value k, ContType answer);

  DenseMap<Value, Operation *> owners;
  SmallVector<LambdaOp> lambdas;
};
} // namespace

bool LocalFunctions::find(LambdaOp root) {
  auto count = [&] { return lambdas.size() + continuations.size(); };
  if (!visit(root, root) || count() == 0 || count() > maxFunctions)
    return false;
  FreeValues free = findFreeValues(root, Positions(root), [](Operation *op) {
    return isa<LambdaOp, ContOp>(op);
  });
  // The continuations that one goes on with become functions too.
  for (size_t i = 0; i != continuations.size(); ++i) {
    auto [cont, answer] = continuations.begin()[i];
    for (Value value : free.at(cont))
      if (!canBePassed(value) && !addContinuation(value, answer))
        return false;
  }
  return count() <= maxFunctions && llvm::all_of(lambdas, [&](LambdaOp lambda) {
           return llvm::all_of(free.at(lambda), canBePassed);
         });
}

bool LocalFunctions::visit(Operation *parent, Operation *scope) {
  for (Region &region : parent->getRegions()) {
    for (ContOp cont : region.getOps<ContOp>())
      owners[cont] = scope;
    for (Operation &op : region.getOps()) {
      if (isa<ResumptionOp, ShifterOp>(op))
        return false;
      if (auto lambda = dyn_cast<LambdaOp>(op)) {
        if (isa<LetRecOp>(parent) || !hasPlainSignature(lambda) ||
            !isOnlyCalled(lambda))
          return false;
        lambdas.push_back(lambda);
      }
      if (auto delimit = dyn_cast<DelimitOp>(scope))
        for (Value k : op.getOperands())
          if (isa<ContType>(k.getType()) && !k.getDefiningOp<IdentityOp>() &&
              owners.lookup(getCanonical(k)) != scope &&
              !addContinuation(k, delimit.getContinuation().getType()))
            return false;
      if (!visit(&op, isa<LambdaOp, DelimitOp>(op) ? &op : scope))
        return false;
    }
  }
  return true;
}

bool LocalFunctions::addContinuation(Value k, ContType answer) {
  auto cont = k.getDefiningOp<ContOp>();
  return cont && !isa<LetRecOp>(cont->getParentOp()) &&
         llvm::none_of(cont.getType().getInputs(), mentionsManaged) &&
         llvm::none_of(answer.getInputs(), mentionsManaged) &&
         continuations.try_emplace(cont, answer).first->second == answer;
}

/// Makes `passed` further parameters of `lambda`, which holds no other lambda,
/// and moves it out to stand before the static function `root`.
static void lift(LambdaOp lambda, ArrayRef<Value> passed, LambdaOp root) {
  Block &body = lambda.getBody().front();
  DenseMap<Value, Value> inside;
  for (Value value : passed)
    inside[value] = body.insertArgument(body.getNumArguments() - 1,
                                        value.getType(), value.getLoc());
  auto builder = OpBuilder::atBlockBegin(&body);
  visitUsedValuesDefinedAbove(lambda->getRegions(), [&](OpOperand *use) {
    Value value = use->get();
    if (value.getParentBlock() == root->getBlock() ||
        value.getDefiningOp<LambdaOp>())
      return;
    // What is not passed is a constant, or the identity.
    Value &own = inside[value];
    if (!own)
      own = builder.clone(*value.getDefiningOp())->getResult(0);
    use->set(own);
  });
  lambda.getResult().setType(FnType::get(
      builder.getFunctionType(ValueRange(lambda.getParameters()).getTypes(),
                              getSignature(lambda.getType(), 0).getResults())));
  if (!lambda.getName())
    lambda.setNameAttr(root.getNameAttr());
  lambda->moveBefore(root);
}

void segno::liftLocalFunctions(LambdaOp root) {
  LocalFunctions local;
  if (!hasPlainSignature(root) || !local.find(root))
    return;
  for (auto [cont, answer] : local.continuations)
    replaceByFunction(cont, answer);

  // A callee comes first, and its callers need all that it does.
  FreeValues free = findFreeValues(
      root, Positions(root), [](Operation *op) { return isa<LambdaOp>(op); });
  llvm::MapVector<LambdaOp, ValueSet> passed;
  root.getBody().walk<WalkOrder::PreOrder>([&](LambdaOp lambda) {
    ValueSet values;
    for (Value value : free.at(lambda)) {
      if (auto callee = value.getDefiningOp<LambdaOp>())
        values.insert_range(passed.find(callee)->second);
      else
        values.insert(value);
    }
    for (Operation *call : llvm::to_vector(lambda->getUsers()))
      cast<CallOp>(call).getArgsMutable().append(values.getArrayRef());
    passed[lambda] = std::move(values);
  });
  for (auto &[lambda, values] : llvm::reverse(passed))
    lift(lambda, values.getArrayRef(), root);
}
