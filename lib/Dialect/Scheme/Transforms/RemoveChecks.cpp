//===- RemoveChecks.cpp - Type checks that cannot fail --------------------===//
//
// A value never changes its type. So what an op or a branch has checked holds
// for all that follows it in the text, inside closures too.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "segno/Dialect/Scheme/Transforms/Passes.h"
#include "llvm/ADT/ScopedHashTable.h"

namespace segno::scheme {
#define GEN_PASS_DEF_SCHEMEREMOVECHECKS
#include "segno/Dialect/Scheme/Transforms/Passes.h.inc"
} // namespace segno::scheme

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

namespace {
class CheckRemover {
public:
  explicit CheckRemover(SchemeDialect &dialect)
      : tested(dialect.getTestedAttrHelper()) {}

  void visit(Operation *op);

private:
  using Types = llvm::ScopedHashTable<Value, DataType>;

  /// Learns what it means that `condition` has had this outcome.
  void assume(Value condition, bool outcome);

  SchemeDialect::TestedAttrHelper tested;
  Types types;
};
} // namespace

void CheckRemover::assume(Value condition, bool outcome) {
  Operation *test = condition.getDefiningOp();
  Form form = getForm(test);
  if (isa_and_nonnull<TruthOp>(test))
    assume(test->getOperand(0), outcome);
  else if (form.shape == Shape::Not)
    assume(test->getOperand(0), !outcome);
  else if (form.shape == Shape::Test && outcome)
    types.insert(test->getOperand(0), form.type);
}

void CheckRemover::visit(Operation *op) {
  if (Form form = getForm(op); form.checksType()) {
    if (types.lookup(op->getOperand(0)) == form.type)
      tested.setAttr(op, UnitAttr::get(op->getContext()));
    else
      types.insert(op->getOperand(0), form.type);
  }
  for (Region &region : op->getRegions()) {
    for (Block &block : region) {
      Types::ScopeTy scope(types);
      if (auto branch = dyn_cast<BranchOp>(op))
        assume(branch.getCondition(), &region == &branch.getThenRegion());
      for (Operation &inner : block)
        visit(&inner);
    }
  }
}

namespace {
struct RemoveChecksPass
    : scheme::impl::SchemeRemoveChecksBase<RemoveChecksPass> {
  void runOnOperation() override {
    if (auto *dialect = getContext().getLoadedDialect<SchemeDialect>())
      CheckRemover(*dialect).visit(getOperation());
  }
};
} // namespace
