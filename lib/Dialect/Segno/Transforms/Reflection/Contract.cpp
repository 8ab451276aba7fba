//===- Contract.cpp - Contracts every S -----------------------------------===//
//
//   (β.S)  S W J  →  W (λy k. k (J y)) (λx. x)
//
// Figure 3 asks that J be under a delimiter. Every running continuation is, so
// the back end takes the rule for any J. Where W is the body of a shift, (β.v)
// follows at once: a shift's body runs in place.
//
//===----------------------------------------------------------------------===//

#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOCONTRACT
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Ends the builder's block with the contractum of `S w j`.
static void contract(OpBuilder &builder, Location loc, Value w, Value j) {
  FunctionType signature = getSignature(w.getType(), 1);
  Value resumption =
      ResumptionOp::create(builder, loc, signature.getInput(0), j);
  Value identity = IdentityOp::create(
      builder, loc, ContType::get(w.getContext(), signature.getResults()));

  auto lambda = w.getDefiningOp<LambdaOp>();
  if (!lambda || !w.use_empty() || lambda.getRest() ||
      lambda.getParameters().size() != 1) {
    CallOp::create(builder, loc, w, resumption, identity);
    return;
  }
  Block &body = lambda.getBody().front();
  body.getArgument(0).replaceAllUsesWith(resumption);
  body.getArgument(1).replaceAllUsesWith(identity);
  Block *block = builder.getBlock();
  block->getOperations().splice(block->end(), body.getOperations());
  lambda.erase();
}

static void contract(ShifterOp shifter) {
  for (OpOperand &use : llvm::make_early_inc_range(shifter->getUses())) {
    auto call = dyn_cast<CallOp>(use.getOwner());
    if (!call || &use != &call.getCalleeMutable() || call.getSpread() ||
        call.getArgs().size() != 1 || call.getArgs()[0] == shifter)
      continue;
    Value w = call.getArgs()[0], j = call.getContinuation();
    Location loc = call.getLoc();
    auto builder = OpBuilder::atBlockEnd(call->getBlock());
    call.erase();
    contract(builder, loc, w, j);
  }
  if (!shifter->use_empty()) {
    OpBuilder builder(shifter);
    FunctionType signature = getSignature(shifter.getType(), 1);
    auto lambda = LambdaOp::create(
        builder, shifter.getLoc(), shifter.getType(),
        {signature.getInput(0),
         ContType::get(shifter.getContext(), signature.getResults())});
    Block &body = lambda.getBody().front();
    builder.setInsertionPointToStart(&body);
    contract(builder, shifter.getLoc(), body.getArgument(0),
             body.getArgument(1));
    shifter.replaceAllUsesWith(lambda.getResult());
  }
  shifter.erase();
}

namespace {
struct ContractPass : segno::impl::SegnoContractBase<ContractPass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    SmallVector<ShifterOp> shifters;
    bool hasCCS = false;
    WalkResult result = module.walk([&](Operation *op) -> WalkResult {
      if (auto shifter = dyn_cast<ShifterOp>(op))
        shifters.push_back(shifter);
      if (auto lambda = dyn_cast<LambdaOp>(op)) {
        if (!lambda.getContinuation())
          return lambda.emitOpError("is not CCS; run --segno-cps first");
        hasCCS = true;
      }
      return WalkResult::advance();
    });
    if (result.wasInterrupted())
      return signalPassFailure();
    for (ShifterOp shifter : shifters)
      contract(shifter);
    if (hasCCS)
      module->setAttr(SegnoDialect::contractedAttrName,
                      UnitAttr::get(&getContext()));
  }
};
} // namespace
