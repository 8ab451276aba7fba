//===- Recursion.cpp - Loops, contification and specialisation ------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "llvm/ADT/SCCIterator.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

//===----------------------------------------------------------------------===//
// Recursive scopes
//===----------------------------------------------------------------------===//

namespace {
struct Node {
  Operation *op = nullptr;
  SmallVector<Node *> uses;
};
} // namespace

template <>
struct llvm::GraphTraits<Node *> {
  using NodeRef = Node *;
  using ChildIteratorType = Node **;
  static Node *getEntryNode(Node *node) { return node; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits names these.
  static Node **child_begin(Node *node) { return node->uses.begin(); }
  static Node **child_end(Node *node) { return node->uses.end(); }
  // NOLINTEND(readability-identifier-naming)
};

SmallVector<SmallVector<Operation *, 1>>
specialize::findComponents(Block &scope, ArrayRef<Operation *> roots) {
  DenseMap<Operation *, Node> nodes;
  for (Operation &op : scope)
    nodes[&op].op = &op;
  for (Operation &op : scope)
    op.walk([&, &node = nodes[&op]](Operation *inner) {
      for (Value operand : inner->getOperands())
        if (Operation *used = operand.getDefiningOp();
            used && used->getBlock() == &scope)
          node.uses.push_back(&nodes[used]);
    });
  Node entry;
  for (Operation *root : roots)
    entry.uses.push_back(&nodes[root]);

  SmallVector<SmallVector<Operation *, 1>> components;
  for (auto scc = llvm::scc_begin(&entry); !scc.isAtEnd(); ++scc)
    components.push_back(
        llvm::map_to_vector<1>(*scc, [](Node *node) { return node->op; }));
  components.pop_back();
  return components;
}

/// Leaves in a letrec only what is live and truly recursive.
bool Simplifier::splitLetRec(LetRecOp letrec) {
  Block &scope = *letrec.getBody();
  Operation *yield = &scope.back();
  SmallVector<Operation *> roots;
  for (auto [member, result] :
       llvm::zip_equal(yield->getOperands(), letrec.getResults()))
    if (!result.use_empty())
      roots.push_back(member.getDefiningOp());
  bool allUsed = roots.size() == letrec.getNumResults();
  if (allUsed && roots.size() == 1 && scope.front().getNextNode() == yield &&
      !roots.front()->hasOneUse())
    return false;
  auto components = findComponents(scope, roots);
  if (allUsed && components.size() == 1 && components.front().size() > 1 &&
      components.front().size() + 1 == scope.getOperations().size())
    return false;

  letrec->replaceAllUsesWith(yield->getOperands());
  yield->dropAllReferences();
  for (ArrayRef<Operation *> members : components) {
    Operation *first = members.front();
    if (members.size() == 1 && !mentions(first, first->getResult(0)))
      first->moveBefore(letrec);
    else
      bindRecursively(members, letrec);
  }
  discard(letrec);
  return true;
}

//===----------------------------------------------------------------------===//
// Contification
//===----------------------------------------------------------------------===//

/// Makes the builder's new continuation of the lambda's body, and turns `calls`
/// into throws to it.
static ContOp takeBody(OpBuilder &builder, LambdaOp lambda,
                       ArrayRef<OpOperand *> calls) {
  ValueRange parameters = lambda.getParameters();
  auto cont = ContOp::create(builder, lambda.getLoc(), parameters.getTypes());
  Block &from = getBody(lambda), &to = *cont.getBody();
  to.getOperations().splice(to.end(), from.getOperations());
  for (auto [parameter, arg] : llvm::zip_equal(parameters, to.getArguments())) {
    arg.setLoc(parameter.getLoc());
    parameter.replaceAllUsesWith(arg);
  }
  for (OpOperand *use : calls) {
    auto call = cast<CallOp>(use->getOwner());
    builder.setInsertionPoint(call);
    ThrowOp::create(builder, call.getLoc(), cont, call.getArgs());
    call.erase();
  }
  return cont;
}

static Value getContinuation(OpOperand *call) {
  return cast<CallOp>(call->getOwner()).getContinuation();
}

/// f = λx k. … f V k …  →  f = λx k. letrec j = λx. … j V … in j x
///
/// The function is then no longer recursive, so it can be inlined, which
/// specialises the loop on its continuation and on its constant arguments.
bool Simplifier::loopify(LambdaOp lambda) {
  SmallVector<OpOperand *> calls = getOwnUses(lambda);
  if (calls.empty() || !llvm::all_of(calls, [&](OpOperand *use) {
        return isJump(*use) && getContinuation(use) == lambda.getContinuation();
      }))
    return false;
  auto builder = OpBuilder::atBlockEnd(&graveyard);
  ContOp loop = takeBody(builder, lambda, calls);
  builder.setInsertionPointToEnd(&getBody(lambda));
  bindRecursively(
      loop.getOperation(),
      ThrowOp::create(builder, lambda.getLoc(), loop, lambda.getParameters()));
  pruneParameters(loop);
  return true;
}

/// A function that always returns to one place is a continuation (Fluet and
/// Weeks, *Contification Using Dominators*).
bool Simplifier::contify(LambdaOp lambda) {
  SmallVector<OpOperand *> calls = getUses(lambda);
  if (calls.size() < 2 || !llvm::all_of(calls, [&](OpOperand *use) {
        return isJump(*use) &&
               getContinuation(use) == getContinuation(calls[0]);
      }))
    return false;
  // Both are in scope at each call, so one is in scope at the other.
  Value k = getContinuation(calls[0]);
  OpBuilder builder(lambda);
  if (!isInScope(k, lambda)) {
    Operation *definer = k.getDefiningOp();
    if (lambda->isAncestor(k.getParentBlock()->getParentOp()) ||
        (definer && isa<LetRecOp>(definer->getParentOp())))
      return false;
    builder.setInsertionPointAfterValue(k);
  }
  lambda.getContinuation().replaceAllUsesWith(k);
  takeBody(builder, lambda, calls);
  discard(lambda);
  return true;
}

//===----------------------------------------------------------------------===//
// Specialisation
//===----------------------------------------------------------------------===//

/// Gives a call its own copy of a recursive function, where it passes a known
/// function that the recursion hands on unchanged, as `map` does.
bool Simplifier::specializeCall(CallOp call, LambdaOp lambda) {
  auto letrec = dyn_cast<LetRecOp>(lambda->getParentOp());
  if (letrec && !llvm::hasSingleElement(letrec.getBody()->without_terminator()))
    return false;
  SmallVector<unsigned> known;
  for (auto [index, arg] : llvm::enumerate(call.getArgs()))
    if (isKnownFunction(arg) && isCalled(lambda.getParameters()[index]))
      known.push_back(index);
  if (known.empty())
    return false;
  SmallVector<OpOperand *> ownUses = getOwnUses(lambda);
  llvm::erase_if(known, [&](unsigned index) {
    return !llvm::all_of(ownUses, [&](OpOperand *use) {
      return isJump(*use) && use->getOwner()->getOperand(1 + index) ==
                                 lambda.getParameters()[index];
    });
  });
  if (known.empty() || !spend(measure(lambda, limits::specialized)))
    return false;

  OpBuilder builder(call);
  auto copy = cast<LambdaOp>(builder.clone(*lambda));
  copy.walk([&](Operation *op) { op->replaceUsesOfWith(lambda, copy); });
  for (unsigned index : known)
    copy.getParameters()[index].replaceAllUsesWith(call.getArgs()[index]);
  call.getCalleeMutable().assign(copy);
  bindRecursively(copy.getOperation(), call);
  return true;
}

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

/// f = λx. λs. … f V W …  →  g = λx s. … g V W …, where f is λx. λs. g x s
///
/// The recursion moves to the functions that f returns. What is left of f is
/// inlined, so passing a state allocates nothing.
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
  if (size > limits::small || !spend(size * uses.size()))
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
