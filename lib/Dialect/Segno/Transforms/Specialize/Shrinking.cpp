//===- Shrinking.cpp - The rules that only remove code --------------------===//
//
// These rules copy nothing, so they need no budget. They fold ops, and remove
// code that cannot run or whose results nothing uses.
//
// Definitions in a module or a letrec may use one another in a cycle, so a
// count of uses does not show which are dead. There, the live ones are found by
// a search from the uses outside.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "mlir/IR/Matchers.h"
#include "llvm/ADT/SCCIterator.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// fold: an op becomes what its own folder says.
bool Simplifier::fold(Operation *op) {
  if (op->getNumRegions() != 0 || op->hasTrait<OpTrait::ConstantLike>() ||
      !rules.contains(Rule::Fold))
    return false;
  OpBuilder builder(op);
  SmallVector<Value> results;
  if (failed(builder.tryFold(op, results)) || results.empty() ||
      !rules.fire(Rule::Fold, op))
    return false;
  op->replaceAllUsesWith(results);
  discard(op);
  return true;
}

/// known-branch:  if true then M else N  →  M, and likewise for false.
bool Simplifier::reduceBranch(BranchOp branch) {
  APInt known;
  if (!matchPattern(branch.getCondition(), m_ConstantInt(&known)) ||
      !rules.fire(Rule::KnownBranch, branch))
    return false;
  spliceBefore(branch, branch->getRegion(known.isZero()).front(), {});
  discard(branch);
  return true;
}

/// no-return:  let x = P in M  →  let x = P in unreachable, if P never returns.
bool Simplifier::endAfter(Operation *op) {
  auto primitive = dyn_cast<PrimitiveOpInterface>(op);
  if (!primitive || !primitive.neverReturns() ||
      isa<UnreachableOp>(op->getNextNode()) || !rules.fire(Rule::NoReturn, op))
    return false;
  Block *block = op->getBlock();
  while (&block->back() != op)
    discard(&block->back());
  auto builder = OpBuilder::atBlockEnd(block);
  UnreachableOp::create(builder, op->getLoc());
  return true;
}

/// dead-cell: the writes to a cell go if it has no other use.
/// dead-code: an op goes if it has no use and no effect.
void Simplifier::removeIfDead(Operation *op) {
  auto onlyWrites = [](OpOperand &use) {
    return isa<SetOp>(use.getOwner()) && use.getOperandNumber() == 0;
  };
  if (isa<RefOp>(op) && !op->use_empty() &&
      llvm::all_of(op->getUses(), onlyWrites) && rules.fire(Rule::DeadCell, op))
    while (!op->use_empty())
      discard(*op->user_begin());
  if (!isOpTriviallyDead(op) || !rules.fire(Rule::DeadCode, op))
    return;
  // Constants go at no gain, which is not worth another sweep.
  bool wasChanged = changed;
  discard(op);
  changed = wasChanged || op->getNumRegions() != 0;
}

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

SmallVector<Operation *>
specialize::putSmallFirst(ArrayRef<Operation *> members) {
  SmallVector<Operation *> small, large;
  for (Operation *member : members)
    (measure(member, limits::small) > limits::small ? large : small)
        .push_back(member);
  small.append(large);
  return small;
}

/// dead-static: a static function or variable goes if no export reaches it.
SetVector<Operation *> Simplifier::removeDeadStatics() {
  Block &scope = *module.getBody();
  SmallVector<Operation *> exports(
      llvm::to_vector_of<Operation *>(scope.getOps<ExportOp>()));
  SetVector<Operation *> reached;
  cycles.clear();
  for (auto &component : findComponents(scope, exports)) {
    reached.insert_range(putSmallFirst(component));
    if (component.size() > 1)
      for (Operation *member : component)
        cycles[member] = component.front();
  }
  for (Operation &op : llvm::make_early_inc_range(scope))
    if (isa<LambdaOp, LetRecOp, RefOp>(op) && !reached.contains(&op) &&
        rules.fire(Rule::DeadStatic, &op))
      discard(&op);
  return reached;
}

/// split-letrec: each live cycle gets a letrec of its own, and a member that is
/// in no cycle leaves, so that it can be inlined.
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
  if (!rules.fire(Rule::SplitLetRec, letrec))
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
