//===- Handlers.cpp - The axioms for a handler that is in sight -----------===//
//
// These are the reduction rules of `segno.handle`, used at compile time. Only
// branches lie between the operation and the handler, so the continuation holds
// no clean-up, and nothing can take the one away from the other.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Axioms/Patterns.h"
#include "Dialect/Segno/Utils/Clauses.h"
#include "mlir/IR/IRMapping.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

/// The most ops in a clause that is copied.
constexpr size_t copyLimit = 100;

static void yieldArguments(RewriterBase &rewriter, Block &block,
                           TypeRange types) {
  Operation *yield = &block.back(), *last = yield->getPrevNode();
  if (auto branch = dyn_cast<scf::IfOp>(last)) {
    scf::IfOp retyped = retype(branch, types);
    yieldArguments(rewriter, *retyped.thenBlock(), types);
    yieldArguments(rewriter, *retyped.elseBlock(), types);
    yield->setOperands(retyped.getResults());
  } else {
    yield->setOperands(cast<ApplyOp>(last).getArgs());
  }
  rewriter.eraseOp(last);
}

void axioms::returnInsteadOfResuming(RewriterBase &rewriter, Region &clause,
                                     TypeRange types) {
  for (Block &block : clause)
    if (getYield(block))
      yieldArguments(rewriter, block, types);
  clause.eraseArgument(clause.getNumArguments() - 1);
}

void axioms::dissolve(RewriterBase &rewriter, HandleOp handle) {
  Region *onReturn = handle.getReturnClause();
  if (!onReturn)
    return replaceByBody(rewriter, handle, handle.getBody());
  OpBuilder builder(handle);
  auto body = LetOp::create(builder, handle.getLoc(), handle.getBodyTypes());
  body.getBody().takeBody(handle.getBody());
  replaceByBody(rewriter, handle, *onReturn, body.getResults());
  replaceByBody(rewriter, body, body.getBody());
}

/// Returns the clause that answers `perform`, if `op` is sure to have it.
static std::optional<HandlerClause> getAnswer(Operation *op,
                                              PerformOp perform) {
  auto handle = dyn_cast<HandleOp>(op);
  if (!handle || handle.getTag() != perform.getTag())
    return std::nullopt;
  return HandlerClause::find(handle, perform);
}

/// Copies `clause` to `copy`, unless it is too large.
static LogicalResult copyClause(Region &clause, Region &copy, State &state) {
  size_t size = 1;
  clause.walk([&](Operation *) {
    return ++size > copyLimit ? WalkResult::interrupt() : WalkResult::advance();
  });
  if (size > copyLimit || !state.copies.spend(size))
    return failure();
  IRMapping mapping;
  clause.cloneInto(&copy, mapping);
  for (auto [from, to] : mapping.getOperationMap())
    state.facts.copy(from, to);
  return success();
}

/// Returns true if nothing in `region` may capture, apart from calls of `k`.
static bool onlyResumes(Region &region, Value k, Facts &facts) {
  return llvm::all_of(region.getOps(), [&](Operation &op) {
    if (auto branch = dyn_cast<scf::IfOp>(op))
      return onlyResumes(branch.getThenRegion(), k, facts) &&
             onlyResumes(branch.getElseRegion(), k, facts);
    return llvm::is_contained(op.getOperands(), k) || !facts.mayCapture(&op);
  });
}

namespace {
/// handle-pure:  handle M on_return(x) R  →  let x = M in R,
/// where M cannot capture
struct HandlePure : Axiom<HandleOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(HandleOp handle,
                                PatternRewriter &rewriter) const override {
    if (!handle.getEffects().empty() &&
        llvm::any_of(handle.getBody().getOps(),
                     [&](Operation &op) { return facts.mayCapture(&op); }))
      return failure();
    dissolve(rewriter, handle);
    return success();
  }
};

/// perform-elim:  handle C[perform op V] with op(x, k) T[k W]
///                  →  handle C[T[W][x := V]] with op(x, k) T[k W]
///
/// T must not capture, since it now runs inside the handler.
struct PerformElim : Axiom<PerformOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(PerformOp perform,
                                PatternRewriter &rewriter) const override {
    Region *region = perform->getParentRegion();
    while (isa<scf::IfOp, LetOp>(region->getParentOp()))
      region = region->getParentRegion();
    std::optional<HandlerClause> clause =
        getAnswer(region->getParentOp(), perform);
    Region copy;
    if (!state.resolvesOperations || !clause ||
        region != &clause->handle.getBody() || !clause->resumesLast() ||
        !onlyResumes(clause->getBody(), clause->k, facts) ||
        failed(copyClause(clause->getBody(), copy, state)))
      return failure();
    returnInsteadOfResuming(rewriter, copy, perform.getResultTypes());
    replaceByBody(rewriter, perform, copy, perform.getArgs());
    return success();
  }
};

/// perform-lift:  handle (let y = N in E[perform op V]) with op(x, k) C
///                  →  let y = N in let k = λz. handle E[z] in C[x := V]
///
/// N must not capture. The k of a shallow handler is λz. E[z].
struct PerformLift : Axiom<HandleOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(HandleOp handle,
                                PatternRewriter &rewriter) const override {
    Block *body = getTermBlock(handle.getBody());
    if (!state.resolvesOperations || !state.isLeaving || !body)
      return failure();
    auto perform =
        dyn_cast<PerformOp>(*llvm::find_if(*body, [&](Operation &op) {
          return &op == &body->back() || facts.mayCapture(&op);
        }));
    std::optional<HandlerClause> clause =
        perform ? getAnswer(handle, perform) : std::nullopt;
    Region copy;
    if (!clause || failed(copyClause(clause->getBody(), copy, state)))
      return failure();

    state.subject = perform.getLoc();
    hoistOpsBefore(perform, handle);
    SmallVector<Value> arguments(perform.getArgs());
    Operation *place = handle;
    if (clause->k) {
      // This stands where the handler did, until the clause replaces it.
      auto let =
          LetOp::create(rewriter, handle.getLoc(), handle.getResultTypes());
      handle->replaceAllUsesWith(let);
      place = let;
      rewriter.setInsertionPoint(place);
      arguments.push_back(bindContext(rewriter, perform, *clause));
    }
    replaceByBody(rewriter, place, copy, arguments);
    return success();
  }

  /// Makes the handler, without `perform`, the function that the clause binds.
  static Value bindContext(RewriterBase &rewriter, PerformOp perform,
                           HandlerClause clause) {
    HandleOp handle = clause.handle;
    auto k = LambdaOp::create(rewriter, clause.k.getLoc(), clause.k.getType(),
                              perform.getResultTypes());
    rewriter.replaceOp(perform, ValueRange(k.getParameters()));
    Block &entry = k.getBody().front();
    rewriter.setInsertionPointToEnd(&entry);
    if (!handle.getShallow()) {
      handle->moveBefore(
          YieldOp::create(rewriter, handle.getLoc(), handle.getResults()));
      return k;
    }
    Operation *yield = &handle.getBody().front().back();
    hoistOpsBefore(yield, YieldOp::create(rewriter, yield->getLoc(),
                                          yield->getOperands()));
    rewriter.eraseOp(handle);
    return k;
  }
};
} // namespace

void axioms::addHandlerAxioms(AxiomSet &axioms) {
  axioms.add<HandlePure>("handle-pure");
  axioms.add<PerformElim>("perform-elim");
  axioms.add<PerformLift>("perform-lift");
}
