//===- Shapes.cpp - Reading and moving pieces of direct style -------------===//

#include "Dialect/Segno/Transforms/Axioms/Shapes.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

//===----------------------------------------------------------------------===//
// Reading
//===----------------------------------------------------------------------===//

Operation *axioms::getYield(Block &block) {
  return !block.empty() && isa<YieldOp, scf::YieldOp>(block.back())
             ? &block.back()
             : nullptr;
}

Block *axioms::getTermBlock(Region &region) {
  return region.hasOneBlock() && getYield(region.front()) ? &region.front()
                                                          : nullptr;
}

Operation *axioms::getFirstComputation(Block &block) {
  return &*llvm::find_if_not(
      block, [](Operation &op) { return standsForItself(&op); });
}

Operation *axioms::getLastComputation(Block &block) {
  return getPreviousComputation(&block.back());
}

bool axioms::isInTailPosition(Operation *op) {
  Operation *yield = getYield(*op->getBlock());
  return yield && isPassedOn(op, yield->getOperands());
}

bool axioms::endsBodyOf(Operation *op, Operation *owner) {
  for (; op != owner; op = op->getParentOp())
    if (!isa<ApplyOp, scf::IfOp>(op) || !isInTailPosition(op))
      return false;
  return true;
}

bool axioms::mentions(Operation *op, Value value) {
  auto stopAtUse = [&](Operation *inner) {
    return llvm::is_contained(inner->getOperands(), value)
               ? WalkResult::interrupt()
               : WalkResult::advance();
  };
  return op->walk<WalkOrder::PreOrder>(stopAtUse).wasInterrupted();
}

bool axioms::passesExactly(ApplyOp call, size_t count) {
  return !call.getSpread() && call.getArgs().size() == count;
}

ApplyOp axioms::getCall(OpOperand &use) {
  return use.getOperandNumber() == 0 ? dyn_cast<ApplyOp>(use.getOwner())
                                     : nullptr;
}

Operation *axioms::getOnlyComputation(Region &region) {
  Block *body = getTermBlock(region);
  Operation *first = body ? getFirstComputation(*body) : nullptr;
  return first && first != &body->back() && isInTailPosition(first) ? first
                                                                    : nullptr;
}

LambdaOp axioms::getAbortiveWrapper(OpOperand &use) {
  ApplyOp call = getCall(use);
  auto drop = dyn_cast<ShiftOp>(use.getOwner()->getParentOp());
  auto wrapper = drop ? dyn_cast<LambdaOp>(drop->getParentOp()) : nullptr;
  bool matches = call && wrapper && !call.getSpread() && !wrapper.getRest() &&
                 !drop.getTag() && drop.getKind() == ShiftKind::Shift &&
                 drop.getLevel() == getBinder<ShiftOp>(use.get()).getLevel() &&
                 drop.getResumption().use_empty() &&
                 getOnlyComputation(drop.getBody()) == call &&
                 getOnlyComputation(wrapper.getBody()) == drop &&
                 llvm::equal(call.getArgs(), wrapper.getParameters());
  return matches ? wrapper : nullptr;
}

bool axioms::isKameyamaC(ShiftOp shift) {
  Value h = shift.getResumption();
  return shift.getKind() == ShiftKind::Shift && !h.use_empty() &&
         llvm::all_of(h.getUses(), getAbortiveWrapper);
}

bool TailCalls::isOnlyTailCalled(LambdaOp lambda) {
  return !functions.insert(lambda) ||
         (!lambda.getRest() &&
          isOnlyTailCalled(lambda, lambda.getParameters().size()));
}

bool TailCalls::isOnlyTailCalled(Value function, size_t arity) {
  return llvm::all_of(function.getUses(), [&](OpOperand &use) {
    if (auto letrec = dyn_cast<LetRecOp>(use.getOwner()->getParentOp()))
      return isOnlyTailCalled(letrec.getResult(use.getOperandNumber()), arity);
    ApplyOp call = getCall(use);
    return call && passesExactly(call, arity) && returnsFromHome(call);
  });
}

bool TailCalls::returnsFromHome(Operation *op) {
  for (; op != entry; op = op->getParentOp()) {
    if (!isInTailPosition(op))
      return false;
    if (op->getBlock() == home)
      return true;
    if (auto lambda = dyn_cast<LambdaOp>(op->getParentOp()))
      return isOnlyTailCalled(lambda);
    if (!isa<scf::IfOp>(op->getParentOp()))
      return false;
  }
  return true;
}

//===----------------------------------------------------------------------===//
// Moving
//===----------------------------------------------------------------------===//

void axioms::hoistOpsBefore(Operation *end, Operation *target) {
  Block *from = end->getBlock();
  target->getBlock()->getOperations().splice(target->getIterator(),
                                             from->getOperations(),
                                             from->begin(), end->getIterator());
}

void axioms::replaceByBody(RewriterBase &rewriter, Operation *op, Region &body,
                           ValueRange arguments) {
  for (auto [parameter, argument] : llvm::zip(body.getArguments(), arguments))
    parameter.replaceAllUsesWith(argument);
  if (Block *block = getTermBlock(body)) {
    hoistOpsBefore(&block->back(), op);
    op->replaceAllUsesWith(block->back().getOperands());
    block->back().setOperands({});
  } else {
    OpBuilder builder(op);
    auto let = LetOp::create(builder, op->getLoc(), op->getResultTypes());
    body.front().eraseArguments(0, body.getNumArguments());
    let.getBody().takeBody(body);
    op->replaceAllUsesWith(let);
  }
  rewriter.eraseOp(op);
}

void axioms::eraseRest(RewriterBase &rewriter, Operation *op,
                       ValueRange values) {
  Operation *yield = &op->getBlock()->back();
  yield->setOperands(llvm::to_vector(values));
  while (yield->getPrevNode() != op)
    rewriter.eraseOp(yield->getPrevNode());
}

void axioms::completeArms(scf::IfOp branch) {
  if (!branch.getElseRegion().empty())
    return;
  OpBuilder builder(branch);
  builder.createBlock(&branch.getElseRegion());
  scf::YieldOp::create(builder, branch.getLoc());
}

scf::IfOp axioms::retype(scf::IfOp branch, TypeRange types) {
  completeArms(branch);
  OpBuilder builder(branch);
  auto retyped =
      scf::IfOp::create(builder, branch.getLoc(), types, branch.getCondition(),
                        /*addThenBlock=*/false, /*addElseBlock=*/false);
  retyped.getThenRegion().takeBody(branch.getThenRegion());
  retyped.getElseRegion().takeBody(branch.getElseRegion());
  return retyped;
}

void axioms::yieldThrough(Block &block, Value function) {
  Operation *yield = &block.back();
  OpBuilder builder(yield);
  yield->setOperands(
      ApplyOp::create(builder, yield->getLoc(), function, yield->getOperands())
          .getResults());
}

/// Dynamic where it can be, which is all that a term can say.
static Type getFunctionType(Builder &builder, TypeRange inputs,
                            TypeRange results) {
  if (results.size() == 1 && isa<AnyType>(results.front()) &&
      llvm::all_of(inputs, llvm::IsaPred<AnyType>))
    return results.front();
  return FnType::get(builder.getFunctionType(inputs, results));
}

/// Moves the region's block to the empty `target`, and leaves a new block with
/// its arguments.
static Block *moveBlockOut(Region &region, Region &target) {
  target.takeBody(region);
  Block &moved = target.front(), &left = region.emplaceBlock();
  for (BlockArgument argument : moved.getArguments())
    argument.replaceAllUsesWith(
        left.addArgument(argument.getType(), argument.getLoc()));
  moved.eraseArguments(0, moved.getNumArguments());
  return &left;
}

ApplyOp axioms::bindRest(Operation *op) {
  // The rest keeps the block and the ops before it move, so that a row of
  // these takes linear time.
  Block *rest = op->getBlock();
  Region holder;
  Block *head = moveBlockOut(*rest->getParent(), holder);
  head->getOperations().splice(head->end(), rest->getOperations(),
                               rest->begin(), std::next(op->getIterator()));
  for (Value result : op->getResults())
    result.replaceAllUsesWith(
        rest->addArgument(result.getType(), result.getLoc()));

  Operation *yield = &rest->back();
  OpBuilder builder(yield);
  YieldOp::create(builder, yield->getLoc(), yield->getOperands());
  yield->moveBefore(head, head->end());

  builder.setInsertionPoint(op);
  auto join = LambdaOp::create(
      builder, yield->getLoc(),
      getFunctionType(builder, op->getResultTypes(), yield->getOperandTypes()),
      TypeRange());
  join.getBody().takeBody(holder);
  yield->setOperands(op->getResults());
  yieldThrough(*head, join);
  return cast<ApplyOp>(yield->getPrevNode());
}

ResetOp axioms::delimitBody(LambdaOp lambda, bool isZero, unsigned level) {
  Region holder;
  auto builder = OpBuilder::atBlockEnd(moveBlockOut(lambda.getBody(), holder));
  // The function's name is not that of its result.
  Location loc = lambda.getLoc();
  if (auto named = dyn_cast<NameLoc>(loc))
    loc = named.getChildLoc();
  auto reset = ResetOp::create(builder, loc,
                               getSignature(lambda.getType(), 0).getResults(),
                               Value(), isZero, level);
  reset.getBody().takeBody(holder);
  YieldOp::create(builder, loc, reset.getResults());
  return reset;
}
