//===- Operators.cpp - Operators in terms of plain shift ------------------===//
//
// A body in the operand of the segment `c` runs with that very continuation:
// see JoinSegments.cpp.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "Dialect/Segno/Transforms/Delimiters/Library/FrameList.h"

using namespace mlir;
using namespace segno;

Value OperatorRewriter::apply(Value callee, Value argument) {
  return ApplyOp::create(b, callee, argument).getResult(0);
}

Value OperatorRewriter::openSegment() {
  auto shift = ShiftOp::create(b, TypeRange(any));
  return b.createBlock(&shift.getBody(), {}, any, b.getLoc())->getArgument(0);
}

Value OperatorRewriter::closeSegment(Value answer) {
  auto shift = cast<ShiftOp>(YieldOp::create(b, answer)->getParentOp());
  b.setInsertionPointAfter(shift);
  return shift->getResult(0);
}

void OperatorRewriter::replaceBy(Value result) {
  assert(op->getNumResults() == 1 && op->getResult(0).getType() == any &&
         "typed operators are boxed first");
  op->getResult(0).replaceAllUsesWith(result);
  op->erase();
}

Value OperatorRewriter::runBody() {
  Region &body = op->getRegion(0);
  body.front().eraseArguments(0, body.getNumArguments());
  if (!body.hasOneBlock() || !isa<YieldOp>(body.front().back())) {
    auto let = LetOp::create(b, TypeRange(any));
    let.getBody().takeBody(body);
    return let.getResult(0);
  }
  Block &block = body.front();
  b.getBlock()->getOperations().splice(b.getInsertionPoint(),
                                       block.getOperations(), block.begin(),
                                       block.back().getIterator());
  return block.back().getOperand(0);
}

void OperatorRewriter::bindContinuation(bool isPrimitive,
                                        function_ref<Value(Value)> emitResume) {
  Value k = op->getRegion(0).getArgument(0);
  for (OpOperand &use : llvm::make_early_inc_range(k.getUses())) {
    auto user = dyn_cast<ApplyOp>(use.getOwner());
    if (!user || user.getSpread() || user.getArgs().size() != 1 ||
        user.getArgs()[0] == k)
      continue;
    OpBuilder::InsertionGuard guard(b);
    b.setInsertionPoint(user);
    b.setLoc(user.getLoc());
    user.getResult(0).replaceAllUsesWith(emitResume(user.getArgs()[0]));
    user.erase();
  }
  b.setLoc(op->getLoc());
  if (k.use_empty())
    return;
  auto procedure = LambdaOp::create(b, any, TypeRange(any), StringAttr(),
                                    /*rest=*/true);
  if (isPrimitive)
    markAsContinuation(procedure);
  k.replaceAllUsesWith(procedure);
  OpBuilder::InsertionGuard guard(b);
  b.setInsertionPointToStart(&procedure.getBody().front());
  YieldOp::create(b,
                  emitResume(packArguments(b, procedure.getParameters()[0])));
}

namespace {
class Derivation : public OperatorRewriter {
public:
  using OperatorRewriter::OperatorRewriter;

  /// callcc (λk. M)  →  S c. c M[k := λv. S _. c v]
  void deriveCallCC() {
    Value segment = openSegment();
    bindContinuation(true, [&](Value value) {
      openSegment();
      return closeSegment(apply(segment, value));
    });
    finish(apply(segment, runBody()));
  }
};
} // namespace

/// abort V  →  S _. V
static void deriveAbort(AbortOp abort) {
  ImplicitLocOpBuilder b(abort.getLoc(), abort);
  auto shift = ShiftOp::create(b, abort.getResultTypes());
  FunctionType type =
      b.getFunctionType(abort.getResultTypes(), abort.getValues().getTypes());
  Type any = b.getType<AnyType>();
  Type k = type == getSignature(any, 1) ? any : FnType::get(type);
  b.createBlock(&shift.getBody(), {}, k, abort.getLoc());
  YieldOp::create(b, abort.getValues());
  abort->replaceAllUsesWith(shift);
  abort.erase();
}

void segno::deriveFromShift(Operation *op) {
  assert((isa<CallCCOp, AbortOp>(op)) && "only these have a derivation");
  if (auto abort = dyn_cast<AbortOp>(op))
    return deriveAbort(abort);
  Derivation(op).deriveCallCC();
}
