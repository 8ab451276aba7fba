//===- ExactCopies.cpp - Code with a rest parameter, for each count -------===//

#include "Conversion/SegnoToLLVM/ExactCopies.h"
#include "Conversion/SegnoToLLVM/Machine.h"
#include "Dialect/Segno/Transforms/Specialize/Terms.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;

/// Folds the ops that are sure to run first, and the branches that they decide.
static void foldStart(Block &body) {
  for (Operation *op = &body.front(); op;) {
    Operation *next = op->getNextNode();
    APInt known;
    SmallVector<Value> results;
    if (auto branch = dyn_cast<BranchOp>(op);
        branch && matchPattern(branch.getCondition(), m_ConstantInt(&known))) {
      Block &arm = op->getRegion(known.isZero()).front();
      next = &arm.front();
      specialize::spliceBefore(op, arm, {});
      op->erase();
    } else if (op->getNumRegions() == 0 &&
               succeeded(OpBuilder(op).tryFold(op, results)) &&
               !results.empty()) {
      op->replaceAllUsesWith(results);
      op->erase();
    }
    op = next;
  }
  for (Operation &op : llvm::make_early_inc_range(llvm::reverse(body)))
    if (isOpTriviallyDead(&op))
      op.erase();
}

/// Returns null if the copy would be large, or still need the list.
static CodeOp copyForLength(CodeOp code, unsigned length,
                            const RestListInterface &lists) {
  constexpr unsigned maxSize = 20;
  OpBuilder builder(code);
  auto copy = builder.cloneWithoutRegions(code);
  IRMapping mapping;
  code.getRegion().cloneInto(&copy.getRegion(), mapping);
  copy.setRest(false);

  Block &body = *copy.getBody();
  BlockArgument rest = copy.getParameters().back();
  SmallVector<Value> elements;
  while (elements.size() < length)
    elements.push_back(body.insertArgument(rest.getArgNumber(), rest.getType(),
                                           rest.getLoc()));
  Operation *start = &body.front();
  builder.setInsertionPoint(start);
  rest.replaceAllUsesWith(lists.buildList(builder, code.getLoc(), elements));
  body.eraseArgument(rest.getArgNumber());
  SmallPtrSet<Operation *, 4> makers;
  for (Operation &op : llvm::make_range(body.begin(), start->getIterator()))
    makers.insert(&op);
  foldStart(body);
  bool needsList = makers.contains(&body.front());
  if (!needsList && specialize::measure(copy, maxSize) <= maxSize)
    return copy;
  copy.erase();
  return nullptr;
}

ExactCopies segno::addExactCopies(ModuleOp module,
                                  const RestListInterface &lists) {
  constexpr unsigned maxOriginalSize = 200;
  ExactCopies copies;
  for (CodeOp code : module.getOps<CodeOp>())
    if (code.getRest() &&
        specialize::measure(code, maxOriginalSize) <= maxOriginalSize)
      for (unsigned length : llvm::seq_inclusive(0U, Machine::inlineRestLength))
        if (CodeOp copy = copyForLength(code, length, lists))
          copies[code].push_back(copy);
  return copies;
}
