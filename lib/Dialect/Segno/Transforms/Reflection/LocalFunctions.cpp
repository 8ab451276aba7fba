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

static SetVector<Value> getFreeValues(Operation *op) {
  SetVector<Value> values;
  getUsedValuesDefinedAbove(op->getRegions(), values);
  return values;
}

static bool canBePassed(Value value) {
  return isStatic(value) || value.getDefiningOp<LambdaOp>() ||
         !mentionsManaged(value.getType());
}

namespace {
/// What one static function has to lift.
class LocalFunctions {
public:
  /// Returns false if one of them cannot be lifted.
  bool find(LambdaOp root) { return visit(root, root); }

  /// The continuations that are called, with their answer types.
  llvm::MapVector<ContOp, ContType> continuations;

private:
  bool visit(Operation *parent, Operation *scope);
  bool addContinuation(Value k, ContType answer);

  DenseMap<Value, Operation *> owners;
};
} // namespace

static bool isOnlyCalled(LambdaOp lambda) {
  return llvm::all_of(lambda->getUses(), [](OpOperand &use) {
    return isa<CallOp>(use.getOwner()) && use.getOperandNumber() == 0;
  });
}

bool LocalFunctions::visit(Operation *parent, Operation *scope) {
  for (Region &region : parent->getRegions()) {
    for (ContOp cont : region.getOps<ContOp>())
      owners[cont] = scope;
    for (Operation &op : region.getOps()) {
      if (isa<ResumptionOp, ShifterOp>(op))
        return false;
      if (auto lambda = dyn_cast<LambdaOp>(op);
          lambda && (isa<LetRecOp>(parent) || !hasPlainSignature(lambda) ||
                     !isOnlyCalled(lambda) ||
                     !llvm::all_of(getFreeValues(lambda), canBePassed)))
        return false;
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

/// The continuations that `k` goes on with become functions too.
bool LocalFunctions::addContinuation(Value k, ContType answer) {
  auto cont = k.getDefiningOp<ContOp>();
  if (!cont || isa<LetRecOp>(cont->getParentOp()) ||
      llvm::any_of(cont.getType().getInputs(), mentionsManaged) ||
      llvm::any_of(answer.getInputs(), mentionsManaged))
    return false;
  if (auto [known, isNew] = continuations.try_emplace(cont, answer); !isNew)
    return known->second == answer;
  return llvm::all_of(getFreeValues(cont), [&](Value value) {
    return canBePassed(value) ||
           (isa<ContType>(value.getType()) && addContinuation(value, answer));
  });
}

/// Moves `lambda` out to stand before the static function `root`.
static void lift(LambdaOp lambda, LambdaOp root) {
  Block &body = lambda.getBody().front();
  auto builder = OpBuilder::atBlockBegin(&body);
  SmallVector<Value> passed;
  for (Value value : getFreeValues(lambda)) {
    if (value.getParentBlock() == root->getBlock())
      continue;
    Operation *definer = value.getDefiningOp();
    Value inside;
    if (definer && (definer->hasTrait<OpTrait::ConstantLike>() ||
                    isa<IdentityOp>(definer))) {
      inside = builder.clone(*definer)->getResult(0);
    } else {
      inside = body.insertArgument(body.getNumArguments() - 1, value.getType(),
                                   value.getLoc());
      passed.push_back(value);
    }
    replaceAllUsesInRegionWith(value, inside, lambda.getBody());
  }
  for (Operation *call : llvm::to_vector(lambda->getUsers()))
    cast<CallOp>(call).getArgsMutable().append(passed);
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

  // A callee comes first, so that its callers see what they must pass it.
  SmallVector<LambdaOp> lambdas;
  root.getBody().walk<WalkOrder::PreOrder>(
      [&](LambdaOp lambda) { lambdas.push_back(lambda); });
  for (LambdaOp lambda : lambdas)
    lift(lambda, root);
}
