//===- Inlining.cpp - The β and η rules of CCS ----------------------------===//
//
// A body with one use moves there. Any other is copied only if it is small for
// what the copy stands to gain.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Specialize/Simplifier.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

static bool isLocated(Operation *op) {
  return static_cast<bool>(op->getLoc()->findInstanceOf<FileLineColLoc>());
}

void Simplifier::inlineAt(Operation *jump, Operation *abstraction, bool copy) {
  if (copy)
    abstraction = OpBuilder::atBlockEnd(&graveyard).clone(*abstraction);
  // Library code has no location, and its faults belong to the user's call.
  if (isa<LambdaOp>(abstraction) && !isLocated(abstraction) && isLocated(jump))
    abstraction->walk([&](Operation *op) {
      if (!isLocated(op))
        op->setLoc(jump->getLoc());
    });
  spliceBefore(jump, getBody(abstraction), jump->getOperands().drop_front());
  discard(jump);
  discard(abstraction);
}

/// Returns true if a function takes hold of its continuation, rather than only
/// passing it on or returning to it.
static bool grabsContinuation(LambdaOp lambda) {
  return lambda
      ->walk([](Operation *op) {
        bool resumes = isa<ThrowOp>(op) && isa<DelimitOp>(op->getParentOp());
        return resumes || isa<ResumptionOp, IdentityOp>(op)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

/// Returns true if a known function is passed for a parameter that is called.
static bool revealsCallee(ValueRange parameters, ValueRange args) {
  return llvm::any_of(llvm::zip(parameters, args), [](auto pair) {
    return isKnownFunction(std::get<1>(pair)) && isCalled(std::get<0>(pair));
  });
}

unsigned Simplifier::getCopyLimit(CallOp call, LambdaOp lambda) {
  if (revealsCallee(lambda.getParameters(), call.getArgs()) ||
      (getDefinition<ContOp>(call.getContinuation()) &&
       grabsContinuation(lambda)))
    return limits::specialized;
  return repeatDepth != 0 ? limits::small : limits::tiny;
}

/// (β.v)  (λx k. M) V K         →  M[x := V][k := K]
///        (λy k. k (J y)) V K   →  K (J V)
bool Simplifier::reduceCall(CallOp call) {
  if (auto resumption = call.getCallee().getDefiningOp<ResumptionOp>()) {
    TypedValue<ContType> j = resumption.getContinuation();
    if (call.getSpread() ||
        call.getArgs().size() != j.getType().getInputs().size())
      return false;
    OpBuilder builder(call);
    wrapInDelimiter(ThrowOp::create(builder, call.getLoc(), j, call.getArgs()),
                    call.getContinuation());
    discard(call);
    removeIfDead(resumption);
    return true;
  }

  auto lambda = getDefinition<LambdaOp>(call.getCallee());
  if (!lambda || !fits(call, lambda) || enclosing.contains(lambda))
    return false;
  // Outside its letrec, a member's body would use names that are out of scope.
  bool isMovable = call.getCallee() == lambda;
  if (isMovable && lambda->hasOneUse()) {
    unsigned size = isa<ModuleOp>(lambda->getParentOp())
                        ? measure(lambda, limits::host)
                        : 0;
    if (size <= limits::tiny || hostSize + size <= limits::host) {
      hostSize += size;
      inlineAt(call, lambda, /*copy=*/false);
      return true;
    }
  }

  unsigned size = measure(lambda, limits::specialized);
  if (size > limits::specialized)
    return false;
  if (!isMovable || mentions(lambda, lambda))
    return specializeCall(call, lambda);
  if (size > getCopyLimit(call, lambda) || !spend(size))
    return false;
  hostSize += size;
  inlineAt(call, lambda, /*copy=*/true);
  return true;
}

/// Returns the parameter that `cont` does nothing but branch on, or null.
static BlockArgument getTestedParameter(ContOp cont) {
  auto branch = dyn_cast<BranchOp>(cont.getBody()->back());
  if (!branch)
    return nullptr;
  Value tested = branch.getCondition();
  for (Operation &op : llvm::reverse(cont.getBody()->without_terminator())) {
    if (op.getNumOperands() != 1 || op.getNumResults() != 1 ||
        op.getResult(0) != tested || !op.hasOneUse() ||
        !isMemoryEffectFree(&op))
      return nullptr;
    tested = op.getOperand(0);
  }
  auto parameter = dyn_cast<BlockArgument>(tested);
  return parameter && parameter.getOwner() == cont.getBody() ? parameter
                                                             : nullptr;
}

/// λx. if x then M else N  →  λx. if x then (λx. M) x else (λx. N) x
///
/// The test can then be copied to where x is known, and the arms are not.
static void splitArms(ContOp cont) {
  Block *body = cont.getBody();

  for (Region &arm : body->back().getRegions()) {
    if (isa<ThrowOp>(arm.front().front()))
      continue;
    OpBuilder builder(cont);
    auto shared =
        ContOp::create(builder, cont.getLoc(), body->getArgumentTypes());
    Block *moved = shared.getBody();
    moved->getOperations().splice(moved->end(), arm.front().getOperations());
    for (auto [from, to] :
         llvm::zip_equal(body->getArguments(), moved->getArguments()))
      from.replaceUsesWithIf(to, [&](OpOperand &use) {
        return shared->isAncestor(use.getOwner());
      });
    builder.setInsertionPointToEnd(&arm.front());
    ThrowOp::create(builder, cont.getLoc(), shared, body->getArguments());
  }
}

/// (β.let)  (λx. M) V  →  M[x := V]
bool Simplifier::reduceThrow(ThrowOp jump) {
  auto cont = jump.getContinuation().getDefiningOp<ContOp>();
  if (!cont || enclosing.contains(cont))
    return false;
  if (cont->hasOneUse()) {
    inlineAt(jump, cont, /*copy=*/false);
    return true;
  }
  if (isa<LetRecOp>(cont->getParentOp()))
    return false;

  unsigned limit = 1;
  ValueRange args = jump.getArgs();
  if (BlockArgument tested = getTestedParameter(cont);
      tested && matchPattern(args[tested.getArgNumber()], m_Constant())) {
    splitArms(cont);
    limit = limits::tiny;
  } else if (revealsCallee(cont.getBody()->getArguments(), args)) {
    limit = limits::small;
  } else if (isa<DelimitOp>(jump->getParentOp())) {
    // This throw would be a native call.
    limit = limits::small;
  }
  unsigned size = measure(cont, limit);
  if (size > limit || !spend(size + 1))
    return false;
  inlineAt(jump, cont, /*copy=*/true);
  return true;
}

/// (η.let)  λx. K x  →  K
bool Simplifier::reduceEta(ContOp cont) {
  Block *body = cont.getBody();
  auto jump = dyn_cast<ThrowOp>(body->back());
  if (!jump || !llvm::equal(jump.getArgs(), body->getArguments()))
    return false;
  Value k = jump.getContinuation();
  if (auto identity = k.getDefiningOp<IdentityOp>();
      identity && &body->front() == identity && identity->getNextNode() == jump)
    identity->moveBefore(cont);
  if (&body->front() != jump)
    return false;
  cont.replaceAllUsesWith(k);
  return true;
}

bool Simplifier::unrollRecursion() {
  SmallVector<LambdaOp> lambdas;
  module.walk([&](LambdaOp lambda) {
    if (isa<ModuleOp, LetRecOp>(lambda->getParentOp()))
      lambdas.push_back(lambda);
  });
  changed = false;
  for (LambdaOp lambda : lambdas) {
    unsigned size = measure(lambda, limits::small);
    if (size > limits::small || grabsContinuation(lambda))
      continue;
    SmallVector<CallOp> calls;
    lambda.walk([&](CallOp call) {
      if (call.getCallee() == lambda && fits(call, lambda) &&
          call.getContinuation() != lambda.getContinuation())
        calls.push_back(call);
    });
    // With one call a turn, hardly any call reaches the base case.
    if (calls.size() != 2 || !spend(2 * size))
      continue;
    Operation *original = OpBuilder::atBlockEnd(&graveyard).clone(*lambda);

    for (CallOp call : calls)
      inlineAt(call, original, /*copy=*/true);
    discard(original);
  }
  graveyard.clear();
  return changed;
}
