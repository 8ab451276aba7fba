//===- Simplifier.cpp - Inlines, contifies and reduces CCS ----------------===//
//
// A sweep visits callees before callers. In a block it goes forwards through
// the definitions and the term, so that arguments are known before the bodies
// that get them, and then backwards, so that dead code goes in one pass.
//
// MLIR's greedy driver would revisit every ancestor of each change, which is
// quadratic in CCS, where a sequence is a nest. Every rule that copies draws on
// one budget, so a sweep ends even on a term that does not.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "mlir/IR/Matchers.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOSPECIALIZE
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// The program may about double, and a small one may grow by this much more.
static constexpr unsigned baseBudget = 1500;

Simplifier::Simplifier(ModuleOp module)
    : module(module), scratch(ModuleOp::create(module.getLoc())),
      graveyard(*scratch->getBody()),
      budget(baseBudget + measure(module, ~0U)) {}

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
  Block &scope = *module.getBody();
  SmallVector<Operation *> exports(
      llvm::to_vector_of<Operation *>(scope.getOps<ExportOp>()));
  llvm::SetVector<Operation *> reached;
  for (auto &component : findComponents(scope, exports))
    reached.insert_range(component);
  for (Operation &op : llvm::make_early_inc_range(scope))
    if (isa<LambdaOp, LetRecOp, RefOp>(op) && !reached.contains(&op))
      discard(&op);

  for (Operation *op : reached) {
    auto lambda = dyn_cast<LambdaOp>(op);
    if (!lambda || isDiscarded(lambda))
      continue;
    hostSize = measure(lambda, limits::host);
    simplifyBody(lambda);
    changed |= pruneParameters(lambda);
    changed |= loopify(lambda) || contify(lambda) || uncurry(lambda);
  }
  graveyard.clear();
  return changed;
}

void Simplifier::simplifyBody(Operation *abstraction) {
  bool isEntry = llvm::all_of(abstraction->getUsers(), llvm::IsaPred<ExportOp>);
  bool repeats = isa<LetRecOp>(abstraction->getParentOp()) ||
                 (isa<LambdaOp>(abstraction) && !isEntry);
  enclosing.insert(abstraction);
  repeatDepth += repeats;
  simplify(getBody(abstraction));
  repeatDepth -= repeats;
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
    for (Operation *member : llvm::to_vector(llvm::make_pointer_range(
             letrec.getBody()->without_terminator()))) {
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
  auto primitive = dyn_cast<PrimitiveOpInterface>(op);
  if (primitive && primitive.neverReturns() && !isa<UnreachableOp>(next)) {
    Block *block = op->getBlock();
    while (&block->back() != op)
      discard(&block->back());
    auto builder = OpBuilder::atBlockEnd(block);
    return UnreachableOp::create(builder, op->getLoc());
  }
  changed |= fold(op);
  return next;
}

bool Simplifier::fold(Operation *op) {
  if (op->getNumRegions() != 0 || op->hasTrait<OpTrait::ConstantLike>())
    return false;
  OpBuilder builder(op);
  SmallVector<Value> results;
  if (failed(builder.tryFold(op, results)) || results.empty())
    return false;
  op->replaceAllUsesWith(results);
  discard(op);
  return true;
}

bool Simplifier::removeIfDead(Operation *op) {
  auto onlyWrites = [](OpOperand &use) {
    return isa<SetOp>(use.getOwner()) && use.getOperandNumber() == 0;
  };
  if (isa<RefOp>(op) && llvm::all_of(op->getUses(), onlyWrites))
    while (!op->use_empty())
      discard(*op->user_begin());
  if (!isOpTriviallyDead(op))
    return false;
  // Constants go at no gain, which is not worth another sweep.
  bool wasChanged = changed;
  discard(op);
  changed = wasChanged || op->getNumRegions() != 0;
  return true;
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
  if (APInt known; matchPattern(branch.getCondition(), m_ConstantInt(&known))) {
    spliceBefore(branch, branch->getRegion(known.isZero()).front(), {});
    discard(branch);
    return true;
  }
  for (Region &arm : branch->getRegions())
    simplify(arm.front());
  return false;
}

namespace {
struct SpecializePass : segno::impl::SegnoSpecializeBase<SpecializePass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (!module->hasAttr(SegnoDialect::contractedAttrName)) {
      if (module.getOps<LambdaOp>().empty())
        return;
      module.emitOpError("is not contracted CCS; run --segno-contract first");
      return signalPassFailure();
    }
    Simplifier simplifier(module);
    auto settle = [&] {
      constexpr unsigned maxSweeps = 8;
      for (unsigned sweeps = 0; sweeps < maxSweeps && simplifier.sweep();)
        ++sweeps;
    };
    settle();
    if (makeStateMachines(module))
      settle();
    if (simplifier.inlineBaseCases())
      settle();
    sinkAllocations(module);
  }
};
} // namespace
