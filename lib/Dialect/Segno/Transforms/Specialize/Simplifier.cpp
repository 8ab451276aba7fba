//===- Simplifier.cpp - The order in which rules are tried ----------------===//
//
// A sweep goes over the module once, and offers each op to the rules. It visits
// callees before callers. In a block it goes forwards through the definitions
// and the term, so that arguments are known before the bodies that get them,
// and then backwards, so that dead code goes in one pass.
//
// MLIR's greedy driver would revisit every ancestor of each change, which is
// quadratic in CCS, where a sequence is a nest. Every rule that copies draws on
// a budget, so a sweep ends even on a term that does not.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "Dialect/Segno/Utils/Objects.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// Each budget is this much, and a part of the size of the program.
static constexpr unsigned baseBudget = 1500;

Simplifier::Simplifier(ModuleOp module, RuleSet rules)
    : module(module), rules(rules), scratch(ModuleOp::create(module.getLoc())),
      graveyard(*scratch->getBody()), budget(baseBudget + measure(module, ~0U)),
      plainBudget((baseBudget + budget) / 2) {}

bool Simplifier::spend(unsigned size) {
  if (size > budget)
    return false;
  budget -= size;
  return true;
}

void Simplifier::discard(Operation *op) {
  op->dropAllReferences();
  op->moveBefore(&graveyard, graveyard.end());
  changed = true;
}

bool Simplifier::sweep() {
  changed = false;
  for (Operation *op : removeDeadStatics()) {
    auto lambda = dyn_cast<LambdaOp>(op);
    if (!lambda || isDiscarded(lambda))
      continue;
    host = lambda;
    hostSize = measure(lambda, limits::host);
    simplifyBody(lambda);
    changed |= pruneParameters(lambda);
    changed |= loopify(lambda) || contify(lambda) || uncurry(lambda);
  }
  graveyard.clear();
  visits.clear();
  return changed;
}

void Simplifier::simplifyBody(Operation *abstraction) {
  // A body is visited again each time that one around it moves, which in a long
  // chain is quadratic. Something has moved, so another sweep will come.
  constexpr unsigned maxVisits = 3;
  if (++visits[abstraction] > maxVisits &&
      measure(abstraction, limits::specialized) > limits::specialized)
    return;
  bool isEntry = llvm::all_of(abstraction->getUsers(), [](Operation *user) {
    return isa<ExportOp>(user) && !isControl(user);
  });
  bool repeats = isa<LetRecOp>(abstraction->getParentOp()) ||
                 (isa<LambdaOp>(abstraction) && !isEntry);
  bool loops = isa<LetRecOp>(abstraction->getParentOp()) ||
               (isa<ModuleOp>(abstraction->getParentOp()) &&
                mentions(abstraction, abstraction->getResult(0)));
  enclosing.insert(abstraction);
  loopDepth += loops;
  repeatDepth += repeats;
  simplify(getBody(abstraction));
  repeatDepth -= repeats;
  loopDepth -= loops;
  enclosing.erase(abstraction);
}

/// Returns true for a lambda that will be simplified where it is called.
static bool movesToItsCall(Operation *op) {
  return op->hasOneUse() && isJump(*op->use_begin());
}

void Simplifier::simplify(Block &block) {
  for (Operation *op = &block.front();;) {
    if (!op->hasTrait<OpTrait::IsTerminator>()) {
      op = simplifyDefinition(op);
      continue;
    }
    // A rule can discard earlier definitions, so mark the place with an op.
    OpBuilder builder(op);
    Operation *mark = UnreachableOp::create(builder, op->getLoc());
    bool reduced = reduceTerm(op);
    op = mark->getNextNode();
    mark->erase();
    if (!reduced)
      break;
    changed = true;
  }

  for (Operation *op = block.back().getPrevNode(); op;) {
    if (auto cont = dyn_cast<ContOp>(op); cont && !cont->use_empty()) {
      changed |= absorbDelimiter(cont);
      simplifyBody(cont);
      changed |= reduceEta(cont) || pruneParameters(cont);
    } else if (isa<LambdaOp>(op) && movesToItsCall(op)) {
      simplifyBody(op);
    }
    // Removing a cell takes its other uses with it, and those all come later.
    Operation *previous = op->getPrevNode();
    removeIfDead(op);
    op = previous;
  }
}

Operation *Simplifier::simplifyDefinition(Operation *op) {
  if (auto letrec = dyn_cast<LetRecOp>(op)) {
    for (Operation *member :
         putSmallFirst(llvm::to_vector(llvm::make_pointer_range(
             letrec.getBody()->without_terminator())))) {
      if (isDiscarded(member) || member->use_empty())
        continue;
      simplifyBody(member);
      changed |= pruneParameters(member);
      if (auto lambda = dyn_cast<LambdaOp>(member))
        changed |= loopify(lambda);
    }
    Operation *next = op->getNextNode();
    if (splitLetRec(letrec) ||
        (llvm::hasSingleElement(letrec.getBody()->without_terminator()) &&
         uncurry(&letrec.getBody()->front())))
      changed = true;
    return next;
  }

  if (auto lambda = dyn_cast<LambdaOp>(op)) {
    if (lambda->use_empty() || movesToItsCall(lambda))
      return op->getNextNode();
    simplifyBody(lambda);
    changed |= pruneParameters(lambda);
    Operation *next = op->getNextNode();
    changed |= contify(lambda);
    return next;
  }

  Operation *next = op->getNextNode();
  if (endAfter(op))
    return op->getNextNode();
  changed |= fold(op);
  return next;
}

bool Simplifier::reduceTerm(Operation *term) {
  if (auto call = dyn_cast<CallOp>(term))
    return reduceCall(call);
  if (auto jump = dyn_cast<ThrowOp>(term))
    return reduceThrow(jump);
  if (auto delimit = dyn_cast<DelimitOp>(term)) {
    simplify(*delimit.getBody());
    return openDelimiter(delimit);
  }
  auto branch = dyn_cast<BranchOp>(term);
  if (!branch)
    return false;
  if (reduceBranch(branch))
    return true;
  for (Region &arm : branch->getRegions())
    simplify(arm.front());
  return false;
}
