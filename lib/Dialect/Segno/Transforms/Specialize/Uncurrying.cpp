//===- Uncurrying.cpp - Recursion through returned functions --------------===//
//
// State passing by shift gives a recursive function or loop that does little
// but return a function of the state, which its caller applies at once. Each
// step would allocate that function, and the recursion keeps it from being
// inlined.
//
// So the body of each returned function becomes a function of its own, a
// "worker", which takes the free variables as further parameters. Only workers
// are recursive then. What is left of the original is small, and is copied to
// each use, where the other rules cancel the return against the application.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// Returns the lambdas that hold all of the recursive uses of `abstraction`, if
/// each is passed straight to a continuation.
static std::optional<llvm::SetVector<Operation *>>
getReturnedLambdas(Operation *abstraction) {
  llvm::SetVector<Operation *> returned;
  for (OpOperand *use : getOwnUses(abstraction)) {
    LambdaOp outermost;
    for (Operation *op = use->getOwner(); op != abstraction;
         op = op->getParentOp())
      if (auto lambda = dyn_cast<LambdaOp>(op))
        outermost = lambda;
    if (!outermost || outermost.getRest() ||
        !llvm::all_of(outermost->getUsers(), llvm::IsaPred<ThrowOp>))
      return std::nullopt;
    returned.insert(outermost);
  }
  return returned;
}

/// Returns true if the result of the call or throw is at once applied.
static bool isApplied(OpOperand *use) {
  Operation *user = use->getOwner();
  auto delimit = dyn_cast<DelimitOp>(user->getParentOp());
  Value k = delimit ? delimit.getContinuation() : user->getOperands().back();
  auto cont = k.getDefiningOp<ContOp>();
  return cont && llvm::any_of(cont.getBody()->getArguments(), isCalled);
}

/// uncurry:  f = λx. λs. M  →  g = λx s. M, with λx. λs. g x s for each f
bool Simplifier::uncurry(Operation *abstraction) {
  SmallVector<OpOperand *> uses = getUses(abstraction);
  if (!llvm::any_of(uses, isApplied) ||
      (isa<LambdaOp>(abstraction) &&
       !llvm::all_of(uses, [](OpOperand *use) { return isJump(*use); })))
    return false;
  auto returned = getReturnedLambdas(abstraction);
  if (!returned || returned->empty())
    return false;

  unsigned size = measure(abstraction, ~0U);
  for (Operation *lambda : *returned) {
    size -= measure(lambda, ~0U) - 2;
    for (Value value : getLocalsToPass(lambda->getRegion(0), abstraction))
      if (isa<ContType>(value.getType()))
        return false;
  }
  if (size > limits::small || !spend(size * uses.size()) ||
      !rules.fire(Rule::Uncurry, abstraction))
    return false;

  auto letrec = dyn_cast<LetRecOp>(abstraction->getParentOp());
  OpBuilder builder(letrec ? letrec : abstraction);
  SmallVector<Operation *> workers;
  for (Operation *lambda : *returned) {
    SmallVector<Value> passed =
        getLocalsToPass(lambda->getRegion(0), abstraction);
    llvm::append_range(passed, getBody(lambda).getArguments());
    workers.push_back(
        liftBlock(builder, getBody(lambda), passed, cast<LambdaOp>(lambda)));
  }
  for (OpOperand *use : uses)
    use->set(OpBuilder(use->getOwner()).clone(*abstraction)->getResult(0));
  if (!letrec) {
    discard(abstraction);
    return true;
  }
  letrec->dropAllReferences();
  bindRecursively(workers, letrec);
  discard(letrec);
  return true;
}
