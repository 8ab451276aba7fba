//===- Unwinding.cpp - An early exit from a recursion ---------------------===//
//
// No axiom reaches a jump under frames of a recursive function, since that
// takes an induction. But the function can say by a further result that it is
// leaving:
//
//   letrec f = λy. C[k V][f W] in f U
//     →  letrec f = λy. callcc (λr. (C[r (V, true)][check r (f W)], false))
//        in check k (f U)
//
// where `check r` jumps to r if the flag is true. Both k and r are then early
// exits within one function, which the axioms of CallCC.cpp remove.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Axioms/Patterns.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/SetOperations.h"

using namespace mlir;
using namespace segno;
using namespace segno::axioms;

namespace {
/// A function's calls of itself, and its jumps to `k`.
struct Recursion {
  SmallVector<ApplyOp> tailCalls, otherCalls, jumps;
  Value k;
};
} // namespace

/// Looks only under branches, where no delimiter can lie between two frames.
static Recursion findRecursion(LambdaOp lambda, State &state) {
  Recursion found;
  lambda.getBody().walk<WalkOrder::PreOrder>([&](Operation *op) {
    auto call = dyn_cast<ApplyOp>(op);
    if (call && call.getCallee() == lambda &&
        passesExactly(call, lambda.getParameters().size()))
      (endsBodyOf(call, lambda) ? found.tailCalls : found.otherCalls)
          .push_back(call);
    if (isExit(op, state) && (!found.k || found.k == call.getCallee())) {
      found.k = call.getCallee();
      found.jumps.push_back(call);
    }
    return isa<scf::IfOp>(op) ? WalkResult::advance() : WalkResult::skip();
  });
  return found;
}

static SmallVector<Value> addFlag(OpBuilder &builder, Location loc,
                                  ValueRange values, bool isLeaving) {
  SmallVector<Value> flagged(values);
  flagged.push_back(
      arith::ConstantOp::create(builder, loc, builder.getBoolAttr(isLeaving)));
  return flagged;
}

/// Replaces `call` by one of `flagged`, and returns all the results of that.
static ValueRange redirect(RewriterBase &rewriter, ApplyOp call,
                           Value flagged) {
  rewriter.setInsertionPointAfter(call);
  ValueRange results =
      ApplyOp::create(rewriter, call.getLoc(), flagged, call.getArgs())
          .getResults();
  rewriter.replaceOp(call, results.drop_back());
  return results;
}

static void jumpIf(OpBuilder &builder, Value flag, Value k, ValueRange values) {
  auto branch = scf::IfOp::create(builder, flag.getLoc(), flag);
  builder.setInsertionPointToStart(branch.thenBlock());
  ApplyOp::create(builder, flag.getLoc(), k, values);
}

/// Makes the function with the flag, before `loop`, from the body of `lambda`.
static LetRecOp addFlagToResults(RewriterBase &rewriter, LetRecOp loop,
                                 LambdaOp lambda, const Recursion &recursion) {
  Location loc = lambda.getLoc();
  TypeRange inputs = lambda.getBody().getArgumentTypes();
  Operation *yield = &lambda.getBody().front().back();
  SmallVector<Type> results(yield->getOperandTypes());
  results.push_back(rewriter.getI1Type());
  Type type = FnType::get(rewriter.getFunctionType(inputs, results));
  Type exitType = FnType::get(rewriter.getFunctionType(
      results, recursion.jumps.front()->getResultTypes()));

  rewriter.setInsertionPoint(loop);
  auto letrec = LetRecOp::create(rewriter, loop.getLoc(), TypeRange(type));
  rewriter.createBlock(&letrec.getRegion());
  auto flagged =
      LambdaOp::create(rewriter, loc, type, inputs, lambda.getNameAttr());
  flagged->setDiscardableAttrs(lambda->getDiscardableAttrDictionary());
  YieldOp::create(rewriter, loc, flagged.getResult());
  rewriter.setInsertionPointToEnd(&flagged.getBody().front());
  Location nowhere = getLibraryLoc(rewriter.getContext());
  auto exit = CallCCOp::create(rewriter, nowhere, results, /*escape=*/true);
  YieldOp::create(rewriter, loc, exit.getResults());

  exit.getBody().takeBody(lambda.getBody());
  Block &body = exit.getBody().front();
  rewriter.replaceAllUsesWith(body.getArguments(), flagged.getParameters());
  body.eraseArguments(0, body.getNumArguments());
  Value r = body.addArgument(exitType, nowhere);
  rewriter.setInsertionPoint(yield);
  yield->setOperands(addFlag(rewriter, loc, yield->getOperands(), false));

  for (ApplyOp jump : recursion.jumps) {
    rewriter.setInsertionPoint(jump);
    rewriter.replaceOpWithNewOp<ApplyOp>(
        jump, r, addFlag(rewriter, jump.getLoc(), jump.getArgs(), true));
  }
  for (ApplyOp call : recursion.tailCalls) {
    ValueRange values = redirect(rewriter, call, flagged);
    ApplyOp::create(rewriter, nowhere, r, values);
  }
  for (ApplyOp call : recursion.otherCalls) {
    ValueRange values = redirect(rewriter, call, flagged);
    jumpIf(rewriter, values.back(), r, values);
  }
  return letrec;
}

namespace {
struct Unwind : Axiom<LetRecOp> {
  using Axiom::Axiom;
  LogicalResult matchAndRewrite(LetRecOp loop,
                                PatternRewriter &rewriter) const override {
    ApplyOp entry = loop->hasOneUse() ? getCall(*loop->use_begin()) : nullptr;
    auto lambda = dyn_cast<LambdaOp>(loop.getBody()->front());
    if (state.isLeaving || state.here.spine == 0 || !entry || !lambda ||
        entry->getBlock() != loop->getBlock() ||
        !isa<YieldOp>(lambda->getNextNode()) || lambda.getRest() ||
        !getTermBlock(lambda.getBody()) ||
        !passesExactly(entry, lambda.getParameters().size()))
      return failure();
    Recursion found = findRecursion(lambda, state);
    // The letrec's yield is one more use. Another jump would keep the callcc.
    if (!found.k || found.otherCalls.empty() ||
        !lambda.getResult().hasNUses(found.tailCalls.size() +
                                     found.otherCalls.size() + 1) ||
        !found.k.hasNUses(found.jumps.size()) ||
        found.jumps.front().getArgs().getTypes() != entry.getResultTypes() ||
        !state.splits.spend())
      return failure();
    LetRecOp flagged = addFlagToResults(rewriter, loop, lambda, found);
    ValueRange values = redirect(rewriter, entry, flagged.getResult(0));
    jumpIf(rewriter, values.back(), found.k, values.drop_back());
    // The lambda has given up its body.
    rewriter.eraseOp(loop);
    return success();
  }
};
} // namespace

void axioms::addUnwinding(AxiomSet &axioms) {
  // Without these the new callcc would stay, and spoil the tail calls in it.
  if (llvm::set_is_subset(ArrayRef<StringRef>{"C-current", "C-elim", "if-lift"},
                          axioms.enabled))
    axioms.add<Unwind>("unwind");
}
