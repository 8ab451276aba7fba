//===- Inlining.cpp - The β and η rules of CCS ----------------------------===//
//
// Replaces a call or throw whose target is known by that target's body. A body
// with one use moves there. Any other is copied only if it is small for what
// the copy stands to gain: the most where it gets to know a function that it
// calls, or a continuation that it captures.
//
// A recursive function is never inlined, since that would not end. A call that
// passes it a known function can get a copy of the whole recursion instead.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "Dialect/Segno/Utils/Scopes.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

void Simplifier::inlineAt(Operation *jump, Operation *abstraction, bool copy) {
  if (copy)
    abstraction = OpBuilder::atBlockEnd(&graveyard).clone(*abstraction);
  if (auto lambda = dyn_cast<LambdaOp>(abstraction))
    noteInlining(lambda, jump->getLoc());
  spliceBefore(jump, getBody(abstraction), jump->getOperands().drop_front());
  discard(jump);
  discard(abstraction);
}

/// Returns true if a known function is passed for a parameter that is called.
static bool revealsCallee(ValueRange parameters, ValueRange args) {
  return llvm::any_of(llvm::zip(parameters, args), [](auto pair) {
    return isKnownFunction(std::get<1>(pair)) && isCalled(std::get<0>(pair));
  });
}

/// Lowers `limit` for a function with many callers.
static unsigned shareOut(unsigned limit, LambdaOp lambda) {
  while (limit > limits::accessor &&
         lambda.getResult().hasNUsesOrMore(limits::allCopies / limit + 1))
    limit /= 2;
  return limit;
}

static bool callsSeveralByName(LambdaOp lambda) {
  unsigned calls = 0;
  lambda.walk([&](CallOp call) {
    calls += isa_and_nonnull<LambdaOp>(getDefinition(call.getCallee()));
  });
  return calls > 1;
}

unsigned Simplifier::getCopyLimit(CallOp call, LambdaOp lambda) {
  if (revealsCallee(lambda.getParameters(), call.getArgs()))
    return limits::specialized;
  // A copy would save one call of several, and bring the others' copies along.
  if (loopDepth == 0 && callsSeveralByName(lambda))
    return limits::tiny;
  if (getDefinition<ContOp>(call.getContinuation()) &&
      grabsContinuation(lambda))
    return shareOut(limits::specialized, lambda);
  // Only in a cycle does a callee come after its caller. Copies would unroll
  // it.
  if (isa<ModuleOp, LetRecOp>(lambda->getParentOp()) &&
      !visits.contains(lambda))
    return limits::tiny;
  // Outside its cycle, each copy would bring calls that get copies in turn.
  if (Operation *cycle = cycles.lookup(lambda);
      cycle && cycle != cycles.lookup(host))
    return limits::tiny;
  // A loop pays for its call many times over.
  bool loops = lambda->walk([](LetRecOp) { return WalkResult::interrupt(); })
                   .wasInterrupted();
  return repeatDepth != 0 && !loops ? shareOut(limits::small, lambda)
                                    : limits::tiny;
}

/// The copies that gain least have a budget of their own, so that those in the
/// rest of a large program take nothing from a loop or a capture.
bool Simplifier::payForCopy(LambdaOp lambda, unsigned size, unsigned limit) {
  // Each such copy leaves one call fewer, so they come to an end.
  auto stop = [](CallOp) { return WalkResult::interrupt(); };
  if (size <= limits::accessor && !lambda.walk(stop).wasInterrupted())
    return true;
  if (loopDepth != 0 || limit > limits::small)
    return spend(size);
  if (size > plainBudget)
    return false;
  plainBudget -= size;
  return true;
}

/// beta-resume:          (λy k. k (J y)) V K  →  K (J V)•
/// beta-v, inline-call:  (λx k. M) V K        →  M[x := V][k := K]
bool Simplifier::reduceCall(CallOp call) {
  if (auto resumption = call.getCallee().getDefiningOp<ResumptionOp>()) {
    TypedValue<ContType> j = resumption.getContinuation();
    if (call.getSpread() ||
        call.getArgs().size() != j.getType().getInputs().size() ||
        !rules.fire(Rule::BetaResume, call))
      return false;
    OpBuilder builder(call);
    wrapInDelimiter(ThrowOp::create(builder, call.getLoc(), j, call.getArgs()),
                    call.getContinuation());
    discard(call);
    removeIfDead(resumption);
    return true;
  }

  auto lambda = getDefinition<LambdaOp>(call.getCallee());
  if (!lambda || enclosing.contains(lambda))
    return false;
  if (!fits(call, lambda))
    return lambda.getRest() && inlineWithRest(call, lambda);
  // Outside its letrec, a member's body would use names that are out of scope.
  bool isMovable = call.getCallee() == lambda;
  if (isMovable && lambda->hasOneUse()) {
    unsigned size = isa<ModuleOp>(lambda->getParentOp())
                        ? measure(lambda, limits::host)
                        : 0;
    if ((size <= limits::tiny || hostSize + size <= limits::host) &&
        rules.fire(Rule::BetaV, call)) {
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
  unsigned limit = getCopyLimit(call, lambda);
  if (size > limit || !payForCopy(lambda, size, limit) ||
      !rules.fire(Rule::InlineCall, call))
    return false;
  hostSize += size;
  inlineAt(call, lambda, /*copy=*/true);
  return true;
}

const RestListInterface *Simplifier::getLists() {
  if (!lists)
    module.walk<WalkOrder::PreOrder>([&](Operation *op) {
      lists = dyn_cast_if_present<RestListInterface>(op->getDialect());
      return *lists ? WalkResult::interrupt() : WalkResult::advance();
    });
  return *lists;
}

/// inline-rest: as inline-call, with a list made of the further arguments. Such
/// a lambda mostly takes its list apart, which folds away once it is known.
bool Simplifier::inlineWithRest(CallOp call, LambdaOp lambda) {
  size_t required = lambda.getParameters().size() - 1;
  unsigned size = measure(lambda, limits::specialized);
  if (call.getSpread() || call.getArgs().size() < required ||
      call.getCallee() != lambda || repeatDepth == 0 ||
      size > limits::specialized / 2 || mentions(lambda, lambda) ||
      !getLists() || !spend(size) || !rules.fire(Rule::InlineRest, call))
    return false;
  OpBuilder builder(call);
  SmallVector<Value> args(call.getArgs().take_front(required));
  args.push_back(getLists()->buildList(builder, call.getLoc(),
                                       call.getArgs().drop_front(required)));
  call.getArgsMutable().assign(args);
  inlineAt(call, lambda, /*copy=*/true);
  return true;
}

/// specialize-call: a call gets its own copy of a recursive function, where it
/// passes a known function that the recursion calls and hands on unchanged, as
/// `map` does.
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
  if (known.empty() || !spend(measure(lambda, limits::specialized)) ||
      !rules.fire(Rule::SpecializeCall, call))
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

/// beta-let, inline-throw, thread-jump:  (λx. M) V  →  M[x := V]
bool Simplifier::reduceThrow(ThrowOp jump) {
  auto cont = jump.getContinuation().getDefiningOp<ContOp>();
  if (!cont || enclosing.contains(cont))
    return false;
  if (cont->hasOneUse() && rules.fire(Rule::BetaLet, jump)) {
    inlineAt(jump, cont, /*copy=*/false);
    return true;
  }
  if (isa<LetRecOp>(cont->getParentOp()))
    return false;

  Rule rule = Rule::InlineThrow;
  unsigned limit = 1;
  ValueRange args = jump.getArgs();
  if (BlockArgument tested = getTestedParameter(cont);
      tested && matchPattern(args[tested.getArgNumber()], m_Constant()) &&
      rules.contains(Rule::ThreadJump)) {
    splitArms(cont);
    rule = Rule::ThreadJump;
    limit = limits::tiny;
  } else if (revealsCallee(cont.getBody()->getArguments(), args)) {
    limit = limits::small;
  } else if (isa<DelimitOp>(jump->getParentOp())) {
    // This throw would be a native call.
    limit = limits::small;
  }
  unsigned size = measure(cont, limit);
  if (size > limit || !spend(size + 1) || !rules.fire(rule, jump))
    return false;
  inlineAt(jump, cont, /*copy=*/true);
  return true;
}

/// eta-let:  λx. K x  →  K
bool Simplifier::reduceEta(ContOp cont) {
  return isEtaLetRedex(cont) && rules.fire(Rule::EtaLet, cont) &&
         reduceEtaLet(cont);
}
