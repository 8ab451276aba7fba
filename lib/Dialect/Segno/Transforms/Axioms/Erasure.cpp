//===- Erasure.cpp - Handlers that need no frame --------------------------===//
//
// Where an effect's route (Routes.h) is not lost, the handler that answers an
// operation is known as soon as the code is entered. So each clause can become
// a function, its *capability*, which is passed down the route and which the
// operations call. See Schuster, Brachthäuser and Ostermann, "Compiling Effect
// Handlers in Capability-Passing Style" (ICFP 2020).
//
//   erase-to-call:   with op(x, k) T[k V]  →  op = λx. T[V]
//   erase-to-shift:  with op(x, k) C       →  op = λx. shift k. C
//                    and the handler becomes a reset
//
// A function that is only called takes the capability as a parameter, which the
// specialiser removes where it can. Any other must keep its type, so its caller
// leaves the capability in a global that it reads at once. An effect's only
// clause needs neither if it has no free variable.
//
// One effect's erasure shortens the routes of others, so this goes in rounds.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Dialect/Segno/Transforms/Axioms/Patterns.h"
#include "Dialect/Segno/Transforms/Axioms/Routes.h"
#include "Dialect/Segno/Utils/Values.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

/// Each round finds the routes again, so their number is bounded.
constexpr unsigned maxRounds = 12;

//===----------------------------------------------------------------------===//
// The side conditions
//===----------------------------------------------------------------------===//

/// Each of these returns why an effect cannot be erased, or "".
static StringRef getObstacle(Route &route) {
  if (route.hasTag)
    return "it is an instance of its effect";
  if (route.isLost)
    return "a continuation may take it to another handler";
  if (route.mayBeUnhandled || route.clauses.empty())
    return "it may have no handler";
  if (route.passesWinder)
    return "it passes a winder";
  auto stopAtAllocation = [](Operation *op) {
    return isStackAllocation(op) ? WalkResult::interrupt()
                                 : WalkResult::advance();
  };
  for (HandlerClause &clause : route.clauses)
    if (clause.getBody().walk(stopAtAllocation).wasInterrupted())
      return "its clause allocates on the stack";
  return "";
}

static bool resumesLast(Route &route) {
  return llvm::all_of(route.clauses, [](HandlerClause &clause) {
    return clause.resumesLast();
  });
}

/// Returns the other routes that leave the clauses of `route`.
static SetVector<Route *> getLeaving(Route &route, Routes &routes) {
  SetVector<Route *> leaving;
  for (HandlerClause &clause : route.clauses)
    leaving.insert_range(routes.getReaching(clause.getBody()));
  leaving.remove(&route);
  return leaving;
}

/// The clause will run inside all that the route passes, and must not notice.
static StringRef getCallObstacle(Route &route, Routes &routes) {
  if (StringRef obstacle = getObstacle(route); !obstacle.empty())
    return obstacle;
  SetVector<Route *> leaving = getLeaving(route, routes);
  SmallVector<HandleOp> around = route.passedHandlers;
  for (HandlerClause &clause : route.clauses) {
    around.push_back(clause.handle);
    if (route.passesCleanup && (!clause.isOwner() || !leaving.empty()))
      return "it passes a clean-up";
  }
  for (Route *other : leaving)
    if (other->effect ? llvm::any_of(around,
                                     [&](HandleOp handle) {
                                       return llvm::is_contained(
                                           handle.getEffects(), other->effect);
                                     })
                      : route.passesReset)
      return "its clause uses a delimiter or handler beyond one that it passes";
  return "";
}

/// The reset must be the nearest, and stop nothing that the handler let by.
static StringRef getShiftObstacle(Route &route, Routes &routes) {
  if (StringRef obstacle = getObstacle(route); !obstacle.empty())
    return obstacle;
  if (route.passesCleanup)
    return "it passes a clean-up";
  if (route.passesReset || !route.passedHandlers.empty())
    return "it passes another handler or a reset";
  for (HandlerClause &clause : route.clauses)
    for (Region &region : clause.handle->getRegions())
      for (Route *other : routes.getReaching(region))
        if (&region != &clause.handle.getBody() || other->hasTag ||
            !llvm::is_contained(clause.handle.getEffects(), other->effect))
          return "another operation or operator passes its handler";
  return "";
}

/// An effect waits for those that its clauses perform.
static SetVector<Route *> chooseCalls(Routes &routes) {
  SetVector<Route *> able, chosen;
  for (Route &route : routes.getEffects())
    if (resumesLast(route) && getCallObstacle(route, routes).empty())
      able.insert(&route);
  for (Route *route : able)
    if (llvm::none_of(getLeaving(*route, routes),
                      [&](Route *other) { return able.contains(other); }))
      chosen.insert(route);
  return chosen;
}

/// A handler becomes a reset for all of its effects, or for none.
static SetVector<Route *> chooseShifts(Routes &routes) {
  SetVector<Route *> refused, chosen;
  for (Route &route : routes.getEffects())
    if (!getShiftObstacle(route, routes).empty())
      refused.insert(&route);
  for (size_t i = 0; i < refused.size(); ++i)
    for (HandlerClause &clause : refused[i]->clauses)
      for (unsigned index : llvm::seq(clause.handle.getEffects().size()))
        refused.insert(&routes.get(clause.handle, index));
  for (Route &route : routes.getEffects())
    if (!refused.contains(&route))
      chosen.insert(&route);
  return chosen;
}

void axioms::explainOperations(
    ModuleOp module, function_ref<void(PerformOp, StringRef)> explain) {
  Routes routes(module);
  for (Route &route : routes.getEffects()) {
    StringRef obstacle = resumesLast(route) ? getCallObstacle(route, routes)
                                            : getShiftObstacle(route, routes);
    for (PerformOp perform : route.performs)
      explain(perform, obstacle.empty() ? "it depends on an effect that is not"
                                        : obstacle);
  }
}

//===----------------------------------------------------------------------===//
// Passing capabilities
//===----------------------------------------------------------------------===//

static bool isOnlyCalled(Value function) {
  return llvm::all_of(function.getUses(), [](OpOperand &use) {
    if (auto letrec = dyn_cast<LetRecOp>(use.getOwner()->getParentOp()))
      return isOnlyCalled(letrec.getResult(use.getOperandNumber()));
    return static_cast<bool>(getCall(use));
  });
}

static void setFunctionType(Value function, Type type) {
  function.setType(type);
  for (OpOperand &use : function.getUses())
    if (auto letrec = dyn_cast<LetRecOp>(use.getOwner()->getParentOp()))
      letrec.getResult(use.getOperandNumber()).setType(type);
}

/// Gives `clause` its own copies of the constants that it uses.
static void copyConstants(Region &clause) {
  SetVector<Value> free;
  getUsedValuesDefinedAbove(clause, free);
  auto builder = OpBuilder::atBlockBegin(&clause.front());
  for (Value value : free)
    if (!isa<ModuleOp>(value.getParentRegion()->getParentOp()))
      replaceAllUsesInRegionWith(
          value, builder.clone(*value.getDefiningOp())->getResult(0), clause);
}

namespace {
/// Hands one effect's capabilities down its route. The clauses stay where they
/// are, so that the graph holds for the other effects of the round.
class Capabilities {
public:
  Capabilities(ModuleOp module, Route &route, Routes &routes)
      : module(module),
        type(FnType::get(routes.symbols.lookup<EffectOp>(route.effect.getAttr())
                             .getFunctionType())),
        isGlobal(route.clauses.size() == 1 &&
                 needsNothingLocal(route.clauses.front().getBody(), route)) {
    for (HandlerClause &clause : route.clauses) {
      OpBuilder builder(clause.handle);
      if (isGlobal) {
        copyConstants(clause.getBody());
        builder.setInsertionPointToStart(module.getBody());
      }
      functions.push_back(LambdaOp::create(
          builder, clause.handle.getLoc(), type,
          type.getSignature().getInputs(), route.effect.getAttr()));
      provided[&clause.handle.getBody()] = functions.back();
    }
  }

  Value getAt(Operation *op) {
    if (isGlobal)
      return functions.front();
    for (;; op = getScope(op)) {
      if (Value known = provided.lookup(ScopeGraph::getCaller(op)))
        return known;
      if (auto lambda = dyn_cast<LambdaOp>(getScope(op)))
        return provided[lambda.getOperation()] = receive(lambda);
    }
  }

  /// `call` may enter a function of the route.
  void passAt(ApplyOp call) {
    if (isGlobal)
      return;
    Value capability = getAt(call);
    auto callee = getDefinition<LambdaOp>(call.getCallee());
    OpBuilder builder(call);
    if (callee && takesParameter(callee))
      call.getArgsMutable().append(capability);
    else
      SetOp::create(builder, call.getLoc(), getCell(), capability);
  }

  /// One for each of the route's clauses, with nothing in its body yet.
  SmallVector<LambdaOp> functions;

private:
  static bool needsNothingLocal(Region &clause, const Route &route) {
    SetVector<Value> free;
    getUsedValuesDefinedAbove(clause, free);
    return llvm::all_of(free, isStatic) && !route.scopes.contains(&clause);
  }

  bool takesParameter(LambdaOp lambda) {
    auto [entry, isNew] = onlyCalled.try_emplace(lambda);
    if (isNew)
      entry->second = isa<FnType>(lambda.getType()) && isOnlyCalled(lambda);
    return entry->second;
  }

  Value receive(LambdaOp lambda) {
    Block &entry = lambda.getBody().front();
    auto builder = OpBuilder::atBlockBegin(&entry);
    if (!takesParameter(lambda))
      return GetOp::create(builder, lambda.getLoc(), getCell());
    Value parameter = entry.addArgument(type, lambda.getLoc());
    setFunctionType(lambda,
                    FnType::get(builder.getFunctionType(
                        entry.getArgumentTypes(),
                        getSignature(lambda.getType(), 0).getResults())));
    return parameter;
  }

  Value getCell() {
    auto builder = OpBuilder::atBlockBegin(module.getBody());
    if (!cell)
      cell =
          RefOp::create(builder, module.getLoc(), RefType::get(type), Value());
    return cell;
  }

  ModuleOp module;
  FnType type;
  bool isGlobal;
  DenseMap<ScopeGraph::Node, Value> provided;
  DenseMap<Operation *, bool> onlyCalled;
  Value cell;
};
} // namespace

static void becomeCall(HandlerClause clause, LambdaOp function) {
  function.getBody().takeBody(clause.getBody());
  IRRewriter rewriter(function);
  returnInsteadOfResuming(rewriter, function.getBody(),
                          getSignature(function.getType(), 0).getResults());
}

static void becomeShift(HandlerClause clause, LambdaOp function) {
  Location loc = function.getLoc();
  auto builder = OpBuilder::atBlockEnd(&function.getBody().front());
  TypeRange results = getSignature(function.getType(), 0).getResults();
  auto shift = ShiftOp::create(builder, loc, results);
  YieldOp::create(builder, loc, shift.getResults());
  Region &body = shift.getBody();
  body.takeBody(clause.getBody());
  for (auto [from, to] :
       llvm::zip(body.getArguments(), function.getParameters()))
    from.replaceAllUsesWith(to);
  body.front().eraseArguments(0, function.getParameters().size());
  if (!clause.k) {
    body.addArgument(FnType::get(builder.getFunctionType(
                         results, clause.handle.getResultTypes())),
                     loc);
    return;
  }
  // The route passes no clean-up, so the continuation holds none.
  for (Operation *user : llvm::to_vector(clause.k.getUsers()))
    if (isa<DiscardOp>(user))
      user->erase();
}

static void putUnderReset(HandleOp handle) {
  OpBuilder builder(handle);
  auto reset =
      ResetOp::create(builder, handle.getLoc(), handle.getResultTypes());
  handle->replaceAllUsesWith(reset);
  builder.createBlock(&reset.getBody());
  handle->moveBefore(
      YieldOp::create(builder, handle.getLoc(), handle.getResults()));
}

/// Takes away the clauses whose regions are empty, and then the handler if it
/// has no other.
static void prune(HandleOp handle) {
  IRRewriter rewriter(handle);
  SmallVector<Attribute> effects;
  SmallVector<bool> owners;
  SmallVector<Region *> kept;
  for (auto [index, clause] : llvm::enumerate(handle.getClauses())) {
    if (clause.empty())
      continue;
    kept.push_back(&clause);
    if (&clause == handle.getReturnClause())
      continue;
    effects.push_back(handle.getEffect(index));
    owners.push_back(handle.getOwners() && (*handle.getOwners())[index]);
  }
  if (effects.empty())
    return dissolve(rewriter, handle);
  auto pruned = HandleOp::create(
      rewriter, handle.getLoc(), handle.getResultTypes(),
      rewriter.getArrayAttr(effects), handle.getShallowAttr(), handle.getTag(),
      rewriter.getDenseBoolArrayAttr(owners), kept.size());
  pruned.getBody().takeBody(handle.getBody());
  for (auto [to, from] : llvm::zip_equal(pruned.getClauses(), kept))
    to.takeBody(*from);
  rewriter.replaceOp(handle, pruned);
}

static void erase(ModuleOp module, Routes &routes, ArrayRef<Route *> chosen,
                  bool toShift, Observer observe) {
  DenseMap<ScopeGraph::Node, SmallVector<ApplyOp, 2>> calls;
  module.walk([&](ApplyOp call) {
    calls[routes.graph.getCallee(call)].push_back(call);
  });

  SmallVector<std::pair<HandlerClause, LambdaOp>> moves;
  for (Route *route : chosen) {
    Capabilities capabilities(module, *route, routes);
    for (ScopeGraph::Node scope : route->scopes)
      for (ApplyOp call : calls.lookup(scope))
        capabilities.passAt(call);
    for (PerformOp perform : route->performs) {
      observe(toShift ? "erase-to-shift" : "erase-to-call", perform.getLoc());
      Value capability = capabilities.getAt(perform);
      IRRewriter(perform).replaceOpWithNewOp<ApplyOp>(perform, capability,
                                                      perform.getArgs());
    }
    for (auto [clause, function] :
         llvm::zip_equal(route->clauses, capabilities.functions))
      moves.emplace_back(clause, function);
  }

  SetVector<HandleOp> handlers;
  for (auto [clause, function] : moves) {
    (toShift ? becomeShift : becomeCall)(clause, function);
    handlers.insert(clause.handle);
  }
  for (HandleOp handle : handlers) {
    if (toShift)
      putUnderReset(handle);
    prune(handle);
  }
}

/// clause-dead:  handle M with op(x, k) C, H  →  handle M with H,
/// where no operation `op` of M reaches the handler
static bool removeDeadClauses(ModuleOp module, Routes &routes,
                              Observer observe) {
  DenseSet<Region *> dead;
  for (Route &route : routes.getEffects())
    for (HandlerClause &clause : route.clauses)
      if (!route.scopes.contains(&clause.handle.getBody()))
        dead.insert(&clause.getBody());
  // Inner handlers come first, since a dead clause may hold one.
  module.walk([&](HandleOp handle) {
    bool isChanged = false;
    for (Region &clause : handle.getClauses())
      if (dead.contains(&clause)) {
        observe("clause-dead", handle.getLoc());
        clause.dropAllReferences();
        clause.getBlocks().clear();
        isChanged = true;
      }
    if (isChanged)
      prune(handle);
  });
  return !dead.empty();
}

bool axioms::eraseHandlers(ModuleOp module, const DenseSet<StringRef> &enabled,
                           Observer observe) {
  auto runRound = [&] {
    Routes routes(module);
    if (enabled.contains("clause-dead") &&
        removeDeadClauses(module, routes, observe))
      return true;
    SetVector<Route *> chosen;
    if (enabled.contains("erase-to-call"))
      chosen = chooseCalls(routes);
    bool toShift = chosen.empty();
    if (toShift && enabled.contains("erase-to-shift"))
      chosen = chooseShifts(routes);
    erase(module, routes, chosen.getArrayRef(), toShift, observe);
    return !chosen.empty();
  };
  unsigned rounds = 0;
  while (rounds < maxRounds && runRound())
    ++rounds;

  // A declaration alone would keep the module from being plain λcS.
  DenseSet<Attribute> used;
  module.walk([&](Operation *op) {
    if (auto perform = dyn_cast<PerformOp>(op))
      used.insert(perform.getEffectAttr());
    else if (auto handle = dyn_cast<HandleOp>(op))
      used.insert_range(handle.getEffects());
  });
  for (auto effect : llvm::make_early_inc_range(module.getOps<EffectOp>()))
    if (!used.contains(FlatSymbolRefAttr::get(effect.getSymNameAttr())))
      effect.erase();
  return rounds != 0;
}
