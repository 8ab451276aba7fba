//===- MergeCode.cpp - One copy of equal code -----------------------------===//

#include "mlir/IR/IRMapping.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOMERGECODE
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static bool isMergeable(Operation *op) {
  if (auto closure = dyn_cast<ClosureOp>(op))
    return closure.getTarget().isContinuation();
  auto code = dyn_cast<CodeOp>(op);
  return code && (code.isContinuation() || code.getCaptureCount() != 0 ||
                  llvm::all_of(op->getUsers(), llvm::IsaPred<EnterOp>));
}

static unsigned hash(Operation *root) {
  llvm::hash_code result(0);
  root->walk([&](Operation *op) {
    result =
        llvm::hash_combine(result, op->getName(), op->getLoc(),
                           op->hashProperties(), op->getRawDictionaryAttrs());
    for (Value operand : op->getOperands())
      if (operand.getParentBlock() == root->getBlock() &&
          operand.getDefiningOp() != root)
        result = llvm::hash_combine(result, operand);
  });
  // The largest numbers are reserved as keys.
  return static_cast<unsigned>(result) >> 1;
}

/// Each may use itself. Values that are used before they are defined, as in a
/// letrec, are why this does not leave the pairing to MLIR.
static bool areEqual(Operation *a, Operation *b) {
  auto list = [](Operation *root) {
    SmallVector<Value> values;
    root->walk([&](Operation *op) {
      llvm::append_range(values, op->getResults());
      for (Region &region : op->getRegions())
        for (Block &block : region)
          llvm::append_range(values, block.getArguments());
    });
    return values;
  };
  IRMapping twins;
  twins.map(list(a), list(b));
  return OperationEquivalence::isEquivalentTo(a, b, [&](Value x, Value y) {
    return success(twins.lookupOrDefault(x) == y);
  });
}

namespace {
struct MergeCodePass : segno::impl::SegnoMergeCodeBase<MergeCodePass> {
  void runOnOperation() override {
    Block &module = *getOperation().getBody();
    SetVector<Operation *> round, next;
    round.insert_range(llvm::make_pointer_range(module));
    DenseMap<unsigned, Operation *> kept;
    SetVector<Operation *> merged;
    for (; !round.empty(); round = std::exchange(next, {})) {
      for (Operation *op : round) {
        if (merged.contains(op) || !isMergeable(op))
          continue;
        Operation *&first = kept[hash(op)];
        if (!first || first == op || merged.contains(first) ||
            !areEqual(first, op)) {
          first = op;
          continue;
        }
        // Its users may now be equal to others.
        for (Operation *user : op->getUsers())
          next.insert(module.findAncestorOpInBlock(*user));
        op->replaceAllUsesWith(first);
        merged.insert(op);
      }
    }
    if (merged.empty())
      markAllAnalysesPreserved();
    for (Operation *op : merged)
      op->erase();
  }
};
} // namespace
