//===- CheckEffects.cpp - Operations meet handlers ------------------------===//
//
// Follows the code that `main` is sure to run, and reports an operation there
// that no handler around it answers. Under a delimiter the search ends at the
// first op that may capture, since what follows it may be dropped, or resumed
// under other handlers. Any other operation is checked when it runs.
//
// The pass also records which clauses own their continuations. That depends on
// how a clause is written, so it must be read before anything is rewritten.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftFunctions.h"
#include "Dialect/Segno/Utils/Clauses.h"
#include "mlir/IR/Dominance.h"
#include "segno/Dialect/Segno/Analysis/ControlAnalysis.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOCHECKEFFECTS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static void recordOwners(ModuleOp module) {
  SymbolTable symbols(module);
  module.walk([&](HandleOp handle) {
    if (handle.getOwners())
      return;
    SmallVector<bool> owners;
    for (HandlerClause clause : HandlerClause::getAll(handle, symbols))
      owners.push_back(clause.k && staysInItsRegion(clause.k));
    handle.setOwners(ArrayRef(owners));
  });
}

namespace {
/// Each `follow` returns true if control is sure to go on after its argument,
/// under the same handlers.
class CertainRun {
public:
  explicit CertainRun(ModuleOp module) : analysis(module) {}

  LogicalResult check(LambdaOp main) {
    follow(main.getBody());
    return success(ok);
  }

private:
  bool goesOn(Operation &op) {
    return delimiters.empty() || analysis.capturesOnly(&op, Reach());
  }
  bool goesOn(Region &region) {
    return llvm::all_of(region.getOps(),
                        [&](Operation &op) { return goesOn(op); });
  }

  bool follow(Region &region) {
    for (Block &block : region) {
      // Only the entry block is known to run before the others.
      bool isCertain = block.isEntryBlock() ||
                       (delimiters.empty() &&
                        postDominance.postDominates(&block, &region.front()));
      for (Operation &op : block)
        if (!(isCertain ? follow(op) : goesOn(op)))
          return false;
    }
    return true;
  }

  bool follow(Operation &op) {
    if (auto perform = dyn_cast<PerformOp>(op))
      return follow(perform);
    if (auto call = dyn_cast<ApplyOp>(op))
      return follow(call);
    if (!isa<LetOp, ResetOp, HandleOp, FinallyOp, WindOp, MarkOp>(op))
      return goesOn(op);
    if (!llvm::all_of(op.getRegions().drop_front(),
                      [&](Region &other) { return goesOn(other); }))
      return false;
    bool delimits = isa<ResetOp, HandleOp>(op);
    if (delimits)
      delimiters.push_back(&op);
    bool returns = follow(op.getRegion(0));
    if (delimits)
      delimiters.pop_back();
    return returns || delimiters.empty();
  }

  /// Enters each function once, so that the search takes linear time.
  bool follow(ApplyOp call) {
    auto callee = getDefinition<LambdaOp>(call.getCallee());
    if (!callee || !entered.insert(callee).second)
      return goesOn(*call);
    calls.push_back(call);
    bool returns = follow(callee.getBody());
    calls.pop_back();
    return returns;
  }

  bool follow(PerformOp perform) {
    for (Operation *delimiter : llvm::reverse(delimiters)) {
      auto handle = dyn_cast<HandleOp>(delimiter);
      if (!handle || !handle.getTag() != !perform.getTag())
        continue;
      if (std::optional<HandlerClause> clause =
              HandlerClause::find(handle, perform))
        return !perform.getTag() && clause->resumesLast() &&
               llvm::all_of(clause->getBody().getOps(), [&](Operation &op) {
                 return llvm::is_contained(op.getOperands(), clause->k) ||
                        goesOn(op);
               });
    }
    ok = false;
    InFlightDiagnostic error = emitError(perform.getLoc())
                               << "no handler for " << perform.getEffectAttr();
    if (!calls.empty())
      error.attachNote(calls.front().getLoc()) << "reached through this call";
    return false;
  }

  ControlAnalysis analysis;
  PostDominanceInfo postDominance;
  SmallVector<Operation *> delimiters;
  SmallVector<ApplyOp> calls;
  DenseSet<Operation *> entered;
  bool ok = true;
};

struct CheckEffectsPass : segno::impl::SegnoCheckEffectsBase<CheckEffectsPass> {
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    getLiftedDialects(registry);
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (module.getOps<EffectOp>().empty())
      return markAllAnalysesPreserved();
    if (lift && failed(liftControlFunctions(module)))
      return signalPassFailure();
    recordOwners(module);
    for (auto entry : module.getOps<ExportOp>())
      if (auto main = getDefinition<LambdaOp>(entry.getFunction());
          main && entry.getName() == "main" &&
          failed(CertainRun(module).check(main)))
        signalPassFailure();
  }
};
} // namespace
