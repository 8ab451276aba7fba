//===- BaseCases.cpp - Partial inlining in a recursion --------------------===//
//
// A recursion, which is one function or several that all reach one another,
// cannot be inlined away. But a part of it can be copied to its own calls:
//
//   unroll-recursion  A small function is copied whole, to the calls that are
//                     not tail calls. That halves their number.
//   inline-base-case  A function's *exits*, which are its short ways out, are
//                     copied with the tests that lead to them. The rest becomes
//                     a new function, so no call is made just to return.
//
// A recursion *branches* if one of its calls can follow the return of another,
// as over a tree. Most calls then take an exit, and the gain is the greatest.
//
// Each rule is tried once on a function, and adds a bounded size for each call.
// So neither needs the budget, which the rest of a program may have spent.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// The size of what is copied to one call of any recursion, and of all the
/// copies of a function that is unrolled in one that branches.
static constexpr unsigned partLimit = 2 * limits::tiny,
                          treeLimit = 2 * limits::small;

using Recursion = llvm::SmallSetVector<Operation *, 2>;
/// The calls that each function of a recursion gets from within it.
using Calls = llvm::MapVector<Operation *, SmallVector<CallOp, 2>>;

//===----------------------------------------------------------------------===//
// Recursions
//===----------------------------------------------------------------------===//

/// Inner ones come first. A function that is in none is returned alone.
static SmallVector<Recursion> findRecursions(ModuleOp module) {
  SmallVector<Recursion> recursions;
  module.walk([&](Operation *op) {
    if (!isa<ModuleOp, LetRecOp>(op))
      return;
    Block &scope = getBody(op);
    auto lambdas = llvm::to_vector_of<Operation *>(scope.getOps<LambdaOp>());
    if (lambdas.empty())
      return;
    for (ArrayRef<Operation *> members : findComponents(scope, lambdas))
      recursions.emplace_back(members.begin(), members.end());
  });
  return recursions;
}

static Calls findCalls(const Recursion &recursion) {
  Calls calls;
  for (Operation *member : recursion)
    member->walk([&](CallOp call) {
      auto callee = call.getCallee().getDefiningOp<LambdaOp>();
      if (callee && recursion.contains(callee) && fits(call, callee))
        calls[callee].push_back(call);
    });
  return calls;
}

static bool branches(const Calls &calls) {
  SetVector<Operation *> later;
  auto add = [&](Value value) {
    if (auto cont = getDefinition<ContOp>(value))
      later.insert(cont);
  };
  for (ArrayRef<CallOp> some : llvm::make_second_range(calls))
    for (CallOp call : some) {
      add(call.getContinuation());
      // A program that is written in CPS passes its continuations as lambdas.
      for (Value arg : call.getArgs())
        if (auto lambda = arg.getDefiningOp<LambdaOp>();
            lambda && !isa<ModuleOp, LetRecOp>(lambda->getParentOp()))
          later.insert(lambda);
    }
  auto stopAtCall = [&](Operation *op) {
    if (isa<CallOp>(op) && calls.contains(op->getOperand(0).getDefiningOp()))
      return WalkResult::interrupt();
    llvm::for_each(op->getOperands(), add);
    return isa<ContOp>(op) ? WalkResult::skip() : WalkResult::advance();
  };
  for (size_t i = 0; i < later.size(); ++i)
    if (getBody(later[i])
            .walk<WalkOrder::PreOrder>(stopAtCall)
            .wasInterrupted())
      return true;
  return false;
}

static bool isTailCall(CallOp call) {
  auto k = dyn_cast<BlockArgument>(call.getContinuation());
  return k && isa<LambdaOp>(k.getOwner()->getParentOp());
}

//===----------------------------------------------------------------------===//
// Exits
//===----------------------------------------------------------------------===//

/// Returns the size of `block` if it is short, and makes no use of `recursion`.
static std::optional<unsigned> measureShort(Block &block,
                                            const Recursion &recursion) {
  unsigned size = 0;
  for (Operation &op : block)
    if ((size += measure(&op, partLimit)) > partLimit)
      return std::nullopt;
  WalkResult search = block.walk([&](Operation *op) {
    bool recurs = llvm::any_of(op->getOperands(), [&](Value operand) {
      return recursion.contains(operand.getDefiningOp());
    });
    return recurs ? WalkResult::interrupt() : WalkResult::advance();
  });
  return search.wasInterrupted() ? std::nullopt : std::optional(size);
}

/// Returns true if `block` goes on to no continuation but that of `lambda`.
static bool isInTailPosition(Block &block, LambdaOp lambda) {
  return llvm::none_of(getLocalsToPass(*block.getParent(), lambda),
                       [&](Value value) {
                         return isa<ContType>(value.getType()) &&
                                value != lambda.getContinuation();
                       });
}

/// Returns the block that comes after the exits of `lambda`, or null. It goes
/// down through branches and joins for as long as all ways but one are short.
static Block *findRest(LambdaOp lambda, const Recursion &recursion) {
  auto leaves = [&](Operation &op) {
    return mentions(&op, lambda.getContinuation());
  };
  Block *rest = nullptr;
  unsigned size = 0;
  bool hasPassedExit = false;
  for (Block *block = &getBody(lambda);;) {
    Block *next = nullptr;
    for (Operation &op : *block) {
      if (!isa<BranchOp, ContOp>(op)) {
        // A variable cannot be passed to the rest, and stay where it is.
        if (op.getNumRegions() != 0 || isa<CallOp, RefOp>(op) ||
            isStackAllocation(&op))
          return rest;
        size += measure(&op, partLimit);
      }
      for (Region &way : op.getRegions()) {
        if (std::optional<unsigned> own =
                measureShort(way.front(), recursion)) {
          size += *own;
          hasPassedExit |= llvm::any_of(way.front(), leaves);
        } else if (std::exchange(next, &way.front())) {
          return rest;
        }
      }
    }
    if (!next || size > partLimit)
      return rest;
    if (hasPassedExit && isInTailPosition(*next, lambda)) {
      rest = next;
      hasPassedExit = false;
    }
    block = next;
  }
}

/// f = λx k. if V then M else N  →  f = λx k. if V then M else g x k
///                                  g = λx k. N
static void moveToFunction(Block &rest, LambdaOp lambda) {
  SmallVector<Value> passed = getLocalsToPass(*rest.getParent(), lambda);
  llvm::erase(passed, lambda.getContinuation());
  llvm::append_range(passed, rest.getArguments());
  passed.push_back(lambda.getContinuation());
  OpBuilder builder(lambda);
  liftBlock(builder, rest, passed, lambda);
}

//===----------------------------------------------------------------------===//
// The rules
//===----------------------------------------------------------------------===//

/// unroll-recursion: returns the calls that are to get a copy.
static Calls chooseUnrolled(Calls calls, unsigned limit, RuleSet rules) {
  calls.remove_if([&](auto &entry) {
    auto &[function, own] = entry;
    llvm::erase_if(own, isTailCall);
    return own.empty() || measure(function, limit) * own.size() > limit ||
           grabsContinuation(cast<LambdaOp>(function)) ||
           !rules.fire(Rule::UnrollRecursion, function);
  });
  return calls;
}

/// inline-base-case: cuts functions down to their exits, and returns the calls
/// of those.
static Calls cutToExits(const Recursion &recursion, RuleSet rules) {
  Calls calls = findCalls(recursion);
  calls.remove_if([&](auto &entry) {
    auto lambda = cast<LambdaOp>(entry.first);
    Block *rest = findRest(lambda, recursion);
    if (!rest || !rules.fire(Rule::InlineBaseCase, lambda))
      return true;
    moveToFunction(*rest, lambda);
    return false;
  });
  return calls;
}

bool Simplifier::inlineBaseCases() {
  // Each call gets its function as it was before any of them.
  auto copyTo = [&](const Calls &calls) {
    auto builder = OpBuilder::atBlockEnd(&graveyard);
    auto originals = llvm::map_to_vector(
        calls, [&](auto &entry) { return builder.clone(*entry.first); });
    for (auto [entry, original] : llvm::zip_equal(calls, originals)) {
      for (CallOp call : entry.second)
        inlineAt(call, original, /*copy=*/true);
      discard(original);
    }
  };
  changed = false;
  for (const Recursion &recursion : findRecursions(module)) {
    Calls calls = findCalls(recursion);
    bool isTree = branches(calls);
    copyTo(chooseUnrolled(calls, isTree ? treeLimit : partLimit, rules));
    if (isTree)
      copyTo(cutToExits(recursion, rules));
  }
  graveyard.clear();
  return changed;
}
