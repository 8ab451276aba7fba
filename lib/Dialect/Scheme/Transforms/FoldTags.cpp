//===- FoldTags.cpp - Prompt tags that need no check ----------------------===//
//
// The library tests each prompt tag with `%prompt-tag?`, and gives the operator
// the tag itself if that holds. Where the value can only come from
// `%prompt-tag`, the test goes, and with it all that hid the tag's way from the
// passes of the segno dialect.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "Dialect/Segno/Analysis/Origins.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/PatternMatch.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "segno/Dialect/Scheme/Transforms/Passes.h"

namespace segno::scheme {
#define GEN_PASS_DEF_SCHEMEFOLDTAGS
#include "segno/Dialect/Scheme/Transforms/Passes.h.inc"
} // namespace segno::scheme

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

static bool isPrimitive(Operation *op, StringRef name) {
  auto primitive = dyn_cast_or_null<PrimitiveOp>(op);
  return primitive && primitive.getName() == name;
}

/// Returns true for a check that gives back its first operand.
static bool isGuard(Operation *op) {
  Shape shape = getForm(op).shape;
  return shape == Shape::Single || shape == Shape::Defined;
}

/// Keeps only the first arm of each branch on `test`, which holds.
static void foldBranches(Operation *test) {
  IRRewriter rewriter(test);
  for (Operation *truth : llvm::to_vector(test->getUsers())) {
    if (!isa<TruthOp>(truth) || !truth->hasOneUse())
      continue;
    auto branch = dyn_cast<scf::IfOp>(*truth->user_begin());
    if (!branch)
      continue;
    Operation *yield = branch.thenYield();
    rewriter.inlineBlockBefore(branch.thenBlock(), branch);
    rewriter.replaceOp(branch, yield->getOperands());
    rewriter.eraseOp(yield);
    rewriter.eraseOp(truth);
  }
  rewriter.replaceOpWithNewOp<ConstantOp>(test, test->getResult(0).getType(),
                                          rewriter.getBoolAttr(true));
}

namespace {
/// Gives all tags one name.
class Tags : public Origins {
  Name getName(Value value) override {
    return isPrimitive(value.getDefiningOp(), "%prompt-tag") ? this : nullptr;
  }
  Value getForwarded(Operation *op) override {
    return isGuard(op) ? op->getOperand(0) : nullptr;
  }
};

struct FoldTagsPass : scheme::impl::SchemeFoldTagsBase<FoldTagsPass> {
  void runOnOperation() override {
    SmallVector<Operation *> tests, guards;
    getOperation().walk([&](PrimitiveOp op) {
      if (isPrimitive(op, "%prompt-tag?"))
        tests.push_back(op);
      else if (isGuard(op))
        guards.push_back(op);
    });
    if (tests.empty())
      return markAllAnalysesPreserved();

    Tags tags;
    auto isUnknown = [&](Operation *op) {
      return !tags.find(op->getOperand(0));
    };
    llvm::erase_if(tests, isUnknown);
    llvm::erase_if(guards, isUnknown);
    for (Operation *guard : guards) {
      guard->getResult(0).replaceAllUsesWith(guard->getOperand(0));
      if (getForm(guard).shape == Shape::Single)
        guard->erase();
    }
    // Backwards, since a test may remove later ones with an arm.
    for (Operation *test : llvm::reverse(tests))
      foldBranches(test);
  }
};
} // namespace
