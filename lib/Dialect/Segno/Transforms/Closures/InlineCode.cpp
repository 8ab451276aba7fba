//===- InlineCode.cpp - Inlining in closed CCS ----------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Terms.h"
#include "Dialect/Segno/Utils/Values.h"
#include "mlir/IR/IRMapping.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOINLINECODE
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static bool canInline(EnterOp enter) {
  constexpr unsigned maxSize = 15;
  CodeOp code = enter.getTarget();
  if (isa<DelimitOp>(enter->getParentOp()) || code->isAncestor(enter) ||
      (code.getDirect() && !isIdentity(enter.getContinuation())) ||
      (code.getBoxed() &&
       !enter.getEnvironment().front().getDefiningOp<ClosureOp>()) ||
      !code.getLoc()->findInstanceOf<FileLineColLoc>() ||
      specialize::measure(code, maxSize) > maxSize)
    return false;
  // Another op may count on the native frame, as an alloca does.
  WalkResult search = code.walk([&](Operation *op) {
    return isa_and_nonnull<SegnoDialect>(op->getDialect()) ||
                   isa<PrimitiveOpInterface>(op) || isMemoryEffectFree(op)
               ? WalkResult::advance()
               : WalkResult::interrupt();
  });
  return !search.wasInterrupted();
}

/// Returns what stands for each value and op of the code.
static IRMapping inlineAt(EnterOp enter) {
  CodeOp code = enter.getTarget();
  IRMapping copies;
  copies.map(code.getEnvironment(), enter.getEnvironment());
  if (code.getBoxed())
    copies.map(code.getCaptures(), enter.getEnvironment()
                                       .front()
                                       .getDefiningOp<ClosureOp>()
                                       .getCaptures());
  copies.map(code.getParameters(), enter.getArgs());
  if (code.getContinuation())
    copies.map(code.getContinuation(), enter.getContinuation());
  OpBuilder builder(enter);
  for (Operation &op : *code.getBody())
    builder.clone(op, copies);
  enter.erase();
  return copies;
}

/// Returns the call of a parameter for which `enter` passes a closure that it
/// has just made, and that takes those arguments.
static CallOp findRevealedCall(EnterOp enter) {
  for (auto [parameter, arg] :
       llvm::zip_equal(enter.getTarget().getParameters(), enter.getArgs())) {
    auto closure = arg.getDefiningOp<ClosureOp>();
    if (!closure || closure.getTarget().getRest())
      continue;
    for (Operation *user : parameter.getUsers())
      if (auto call = dyn_cast<CallOp>(user);
          call && call.getCallee() == parameter && !call.getSpread() &&
          !isa<DelimitOp>(call->getParentOp()) &&
          call.getArgs().size() == closure.getTarget().getParameters().size())
        return call;
  }
  return nullptr;
}

static void enterClosure(CallOp call) {
  auto closure = call.getCallee().getDefiningOp<ClosureOp>();
  OpBuilder builder(call);
  auto enter = EnterOp::create(builder, call.getLoc(), closure.getCode(),
                               closure.getTarget().getBoxed()
                                   ? ValueRange(closure->getResults())
                                   : ValueRange(closure.getCaptures()),
                               call.getArgs(), call.getContinuation());
  call.erase();
  if (canInline(enter))
    inlineAt(enter);
  if (closure->use_empty())
    closure.erase();
}

namespace {
struct InlineCodePass : segno::impl::SegnoInlineCodeBase<InlineCodePass> {
  void runOnOperation() override {
    // No copy is looked at again, so this ends.
    SmallVector<EnterOp> enters;
    getOperation().walk([&](EnterOp enter) { enters.push_back(enter); });
    for (EnterOp enter : enters)
      if (CallOp call = findRevealedCall(enter); call && canInline(enter))
        enterClosure(cast<CallOp>(inlineAt(enter).lookup(&*call)));
  }
};
} // namespace
