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
// One effect's erasure shortens the routes of others, so this goes in rounds.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Dialect/Segno/Transforms/Axioms/Capabilities.h"
#include "Dialect/Segno/Transforms/Axioms/Patterns.h"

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
    return "it passes a winder or a mark";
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
// The rounds
//===----------------------------------------------------------------------===//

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
      removeEmptyClauses(handle);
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
    if (chosen.empty())
      return false;
    for (Route *route : chosen)
      for (PerformOp perform : route->performs)
        observe(toShift ? "erase-to-shift" : "erase-to-call", perform.getLoc());
    passCapabilities(module, routes, chosen.getArrayRef(), toShift);
    return true;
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
