//===- Terms.cpp - Small operations on CCS terms --------------------------===//

#include "Transforms/Specialize/Terms.h"

using namespace mlir;
using namespace segno;

namespace segno::specialize {

static bool isFree(Operation *op) {
  return op->hasTrait<OpTrait::ConstantLike>() ||
         isa<IdentityOp, ResumptionOp, YieldOp, LetRecOp, ContOp, BranchOp,
             UnreachableOp>(op);
}

unsigned measure(Operation *op, unsigned limit) {
  unsigned size = 0;
  op->walk<WalkOrder::PreOrder>([&](Operation *inner) {
    // Continuations count towards giving up, as a long chain is all nested.
    size += !isFree(inner) || (inner != op && isa<ContOp>(inner));
    return size > limit ? WalkResult::interrupt() : WalkResult::advance();
  });
  return size;
}

bool mentions(Operation *op, Value value) {
  return op
      ->walk([&](Operation *inner) {
        return llvm::is_contained(inner->getOperands(), value)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

bool isInScope(Value value, Operation *op) {
  Operation *ancestor = value.getParentBlock()->findAncestorOpInBlock(*op);
  Operation *definer = value.getDefiningOp();
  return ancestor &&
         (!definer || isa<ModuleOp, LetRecOp>(definer->getParentOp()) ||
          definer->isBeforeInBlock(ancestor));
}

bool fits(CallOp call, LambdaOp lambda) {
  return !call.getSpread() && !lambda.getRest() &&
         call.getArgs().size() == lambda.getParameters().size();
}

bool isJump(OpOperand &use) {
  if (use.getOperandNumber() != 0)
    return false;
  auto call = dyn_cast<CallOp>(use.getOwner());
  auto lambda = getDefinition<LambdaOp>(use.get());
  return isa<ThrowOp>(use.getOwner()) || (call && lambda && fits(call, lambda));
}

SmallVector<OpOperand *> getUses(Operation *abstraction) {
  SmallVector<OpOperand *> uses;
  for (OpOperand &use : abstraction->getUses()) {
    if (!isa<YieldOp>(use.getOwner())) {
      uses.push_back(&use);
      continue;
    }
    Value result =
        abstraction->getParentOp()->getResult(use.getOperandNumber());
    llvm::append_range(uses, llvm::make_pointer_range(result.getUses()));
  }
  return uses;
}

bool isKnownFunction(Value value) {
  return isa_and_nonnull<LambdaOp, ResumptionOp>(getDefinition(value));
}

bool isCalled(Value parameter) {
  return llvm::any_of(parameter.getUses(), [](OpOperand &use) {
    return isa<CallOp>(use.getOwner()) && use.getOperandNumber() == 0;
  });
}

void spliceBefore(Operation *op, Block &body, ValueRange args) {
  for (auto [parameter, arg] : llvm::zip_equal(body.getArguments(), args))
    parameter.replaceAllUsesWith(arg);
  op->getBlock()->getOperations().splice(op->getIterator(),
                                         body.getOperations());
}

DelimitOp wrapInDelimiter(Operation *op, Value k) {
  OpBuilder builder(op);
  auto delimit = DelimitOp::create(builder, op->getLoc(), k);
  Block &body = delimit.getRegion().emplaceBlock();
  op->moveBefore(&body, body.end());
  return delimit;
}

LetRecOp bindRecursively(ArrayRef<Operation *> members, Operation *place) {
  Location loc = members.front()->getLoc();
  SmallPtrSet<Operation *, 4> inside;
  for (Operation *member : members)
    member->walk([&](Operation *op) { inside.insert(op); });
  auto isOutside = [&](OpOperand &use) {
    return !inside.contains(use.getOwner());
  };
  SmallVector<Value> exported;
  for (Operation *member : members)
    if (llvm::any_of(member->getUses(), isOutside))
      exported.push_back(member->getResult(0));

  OpBuilder builder(place);
  auto letrec = LetRecOp::create(builder, loc, ValueRange(exported).getTypes());
  for (auto [member, result] : llvm::zip_equal(exported, letrec.getResults()))
    member.replaceUsesWithIf(result, isOutside);
  builder.createBlock(&letrec.getRegion());
  Operation *yield = YieldOp::create(builder, loc, exported);
  for (Operation *member : members)
    member->moveBefore(yield);
  return letrec;
}

} // namespace segno::specialize
