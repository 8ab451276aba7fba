//===- PlainReading.cpp - CCS as the plain λ-term that it is --------------===//
//
// A function that may capture takes its continuation as a first parameter. No
// program can see that, since such a function is only ever called by name.
// Direct functions take none, and return.
//
// The identity is passed as false, so that `K M•` can be a tail call when K
// turns out to be the identity at run time.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/PlainReading.h"
#include "Dialect/Segno/IR/RestLists.h"
#include "Dialect/Segno/Transforms/Specialize/Terms.h"
#include "Dialect/Segno/Utils/Values.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

static ArrayRef<Type> getInputs(Value k) {
  return cast<ContType>(k.getType()).getInputs();
}

static bool areDynamic(TypeRange types) {
  return llvm::all_of(types, llvm::IsaPred<AnyType>);
}

namespace {
/// Finds the function, delimiter or resumption that each continuation runs in,
/// by following the terms from each. Inlining leaves continuations wherever
/// they are in scope, so only their uses tell.
class ContinuationOwners {
public:
  /// Marks a function `direct` if it returns only to its own continuation, no
  /// other code uses that, and its callees are direct too. Unknown callees
  /// count as direct, which `isReadable` checks.
  explicit ContinuationOwners(ModuleOp module) {
    module.walk([&](Operation *op) {
      if (auto lambda = dyn_cast<LambdaOp>(op))
        follow(op, getInputs(lambda.getContinuation()));
      else if (auto delimit = dyn_cast<DelimitOp>(op))
        follow(op, getInputs(delimit.getContinuation()));
      else if (isa<ResumptionOp>(op))
        follow(op, getInputs(op->getOperand(0)));
    });
    for (size_t i = 0; i < capturing.size(); ++i)
      if (isa<LambdaOp>(capturing[i]))
        capturing.insert_range(callers.lookup(capturing[i]));
    module.walk([&](LambdaOp lambda) {
      lambda.setDirect(!capturing.contains(lambda));
    });
  }

  bool isReadable(Operation *op) const {
    if (isa<ContOp>(op))
      return answers.contains(op) && !ambiguous.contains(op);
    if (isa<DelimitOp, ResumptionOp>(op))
      return areDynamic(getInputs(op->getOperand(0)));
    auto lambda = dyn_cast<LambdaOp>(op);
    if (!lambda)
      return true;
    ArrayRef<Type> results = getInputs(lambda.getContinuation());
    auto isCall = [](OpOperand *use) { return specialize::isJump(*use); };
    return areDynamic(results) &&
           (lambda.getDirect() ||
            (results.size() == 1 &&
             llvm::all_of(specialize::getUses(lambda), isCall)));
  }

  /// What a continuation gives, once it is a function.
  ArrayRef<Type> getAnswer(ContOp cont) const { return answers.at(cont); }

private:
  void follow(Operation *root, ArrayRef<Type> answer) {
    SetVector<Block *> blocks;
    auto goOn = [&](Value k) {
      if (auto cont = getDefinition<ContOp>(k)) {
        if (answers.try_emplace(cont, answer).first->second != answer)
          ambiguous.insert(cont);
        blocks.insert(cont.getBody());
      } else if (k.getDefiningOp()) {
        capturing.insert(root);
      } else if (Operation *owner = k.getParentBlock()->getParentOp();
                 owner != root) {
        capturing.insert(owner);
        capturing.insert(root);
      }
    };
    if (isa<ResumptionOp>(root))
      goOn(root->getOperand(0));
    else
      blocks.insert(&specialize::getBody(root));
    for (size_t i = 0; i < blocks.size(); ++i) {
      Operation *term = &blocks[i]->back();
      if (auto call = dyn_cast<CallOp>(term)) {
        callers[getDefinition(call.getCallee())].push_back(root);
        goOn(call.getContinuation());
      } else if (isa<ThrowOp, DelimitOp>(term)) {
        goOn(term->getOperand(0));
      } else {
        for (Region &arm : term->getRegions())
          blocks.insert(&arm.front());
      }
    }
  }

  SetVector<Operation *> capturing;
  DenseMap<Operation *, SmallVector<Operation *>> callers;
  DenseMap<Operation *, ArrayRef<Type>> answers;
  DenseSet<Operation *> ambiguous;
};
} // namespace

namespace {
class Reading {
public:
  Reading(ModuleOp module, const TruthInterface &truth)
      : truth(truth), b(module.getLoc(), module.getContext()),
        any(b.getType<AnyType>()) {}

  /// Terms come first, while continuations can still be told by their types.
  void run(ModuleOp module, const ContinuationOwners &owners) {
    SmallVector<LambdaOp> lambdas;
    SmallVector<ContOp> conts;
    module.walk([&](LambdaOp lambda) { lambdas.push_back(lambda); });
    module.walk([&](ContOp cont) { conts.push_back(cont); });
    for (LambdaOp lambda : lambdas)
      read(lambda.getBody().front(), getInputs(lambda.getContinuation()));
    for (ContOp cont : conts)
      read(*cont.getBody(), owners.getAnswer(cont));
    for (ContOp cont : conts)
      replace(cont, owners.getAnswer(cont));
    module.walk([&](Operation *op) {
      llvm::TypeSwitch<Operation *>(op)
          .Case<LambdaOp, LetRecOp, IdentityOp, ResumptionOp>(
              [&](auto definition) { finish(definition); });
    });
  }

private:
  using Emitter = function_ref<ValueRange()>;

  void read(Block &block, ArrayRef<Type> answer) {
    Operation *term = &block.back();
    b.setLoc(term->getLoc());
    b.setInsertionPoint(term);
    if (auto branch = dyn_cast<BranchOp>(term))
      yield(read(branch, answer));
    else if (auto delimit = dyn_cast<DelimitOp>(term))
      yield(read(delimit, answer));
    else if (auto call = dyn_cast<CallOp>(term))
      yield(read(call, answer));
    else if (auto jump = dyn_cast<ThrowOp>(term))
      yield(pass(jump.getContinuation(), answer,
                 [&]() -> ValueRange { return jump.getArgs(); }));
    else
      yield(SmallVector<Value>(answer.size(), createFalse()));
    term->erase();
  }

  void readInto(Region &to, Region &from, ArrayRef<Type> answer) {
    OpBuilder::InsertionGuard guard(b);
    Location loc = b.getLoc();
    to.takeBody(from);
    read(to.front(), answer);
    b.setLoc(loc);
  }

  ValueRange read(BranchOp branch, ArrayRef<Type> answer) {
    auto conditional = scf::IfOp::create(b, answer, branch.getCondition());
    readInto(conditional.getThenRegion(), branch.getThenRegion(), answer);
    readInto(conditional.getElseRegion(), branch.getElseRegion(), answer);
    return conditional.getResults();
  }

  ValueRange read(DelimitOp delimit, ArrayRef<Type> answer) {
    Value k = delimit.getContinuation();
    auto thunk = LambdaOp::create(b, getType({}, getInputs(k)), TypeRange());
    readInto(thunk.getBody(), delimit.getRegion(), getInputs(k));
    return pass(k, answer,
                [&] { return apply(thunk.getResult(), {}, getInputs(k)); });
  }

  ValueRange read(CallOp call, ArrayRef<Type> answer) {
    Value k = call.getContinuation();
    auto callee = getDefinition<LambdaOp>(call.getCallee());
    if (!callee || callee.getDirect())
      return pass(k, answer, [&] {
        return apply(call.getCallee(), call.getArgs(), getInputs(k),
                     call.getSpread());
      });
    SmallVector<Value> args = {isIdentity(k) ? createFalse() : k};
    llvm::append_range(args, call.getArgs());
    return apply(call.getCallee(), args, answer);
  }

  /// `K M•`, where `emit` makes M.
  ValueRange pass(Value k, ArrayRef<Type> answer, Emitter emit) {
    if (isIdentity(k))
      return emit();
    auto resume = [&] { return apply(k, emit(), answer); };
    return isa<BlockArgument>(k) ? choose(k, answer, resume, emit) : resume();
  }

  ValueRange choose(Value test, TypeRange types, Emitter yes, Emitter no) {
    auto conditional =
        scf::IfOp::create(b, types, truth.buildTest(b, b.getLoc(), test));
    OpBuilder::InsertionGuard guard(b);
    b.createBlock(&conditional.getThenRegion());
    yield(yes());
    b.createBlock(&conditional.getElseRegion());
    yield(no());
    return conditional.getResults();
  }

  void replace(ContOp cont, ArrayRef<Type> answer) {
    b.setInsertionPoint(cont);
    auto lambda = LambdaOp::create(
        b, cont.getLoc(), getType(getInputs(cont), answer), TypeRange());
    lambda.getBody().takeBody(cont.getRegion());
    cont->replaceAllUsesWith(lambda);
    cont.erase();
  }

  void finish(LambdaOp lambda) {
    BlockArgument k = lambda.getContinuation();
    if (!k)
      return;
    Block &body = lambda.getBody().front();
    if (!lambda.getDirect()) {
      k.replaceAllUsesWith(body.insertArgument(0U, any, k.getLoc()));
      lambda->getResult(0).setType(
          getType(ValueRange(lambda.getParameters()).getTypes(), any));
    }
    body.eraseArgument(k.getArgNumber());
    lambda.setDirect(false);
  }

  void finish(LetRecOp letrec) {
    for (auto [result, member] : llvm::zip_equal(
             letrec->getResults(), letrec.getBody()->back().getOperands()))
      result.setType(member.getType());
  }

  void finish(IdentityOp identity) {
    b.setInsertionPoint(identity);
    identity->replaceAllUsesWith(ValueRange(createFalse()));
    identity.erase();
  }

  /// λy k. k (J y) is a direct function: λy. J y.
  void finish(ResumptionOp resumption) {
    b.setLoc(resumption.getLoc());
    b.setInsertionPoint(resumption);
    Value j = resumption->getOperand(0);
    auto procedure =
        LambdaOp::create(b, any, TypeRange(any), StringAttr(), /*rest=*/true);
    b.setInsertionPointToStart(&procedure.getBody().front());
    Value value =
        cast<RestListInterface>(truth.getDialect())
            ->packArguments(b, b.getLoc(), procedure.getParameters()[0]);
    yield(choose(
        j, any, [&] { return apply(j, value, any); },
        [&] { return ValueRange(value); }));
    resumption->replaceAllUsesWith(procedure);
    resumption.erase();
  }

  Type getType(TypeRange inputs, TypeRange results) {
    if (areDynamic(inputs) && results.size() == 1)
      return any;
    return FnType::get(b.getFunctionType(inputs, results));
  }

  ValueRange apply(Value callee, ValueRange args, TypeRange results,
                   bool spread = false) {
    return ApplyOp::create(b, results, callee, args, spread).getResults();
  }

  void yield(ValueRange values) {
    if (isa<scf::IfOp>(b.getBlock()->getParentOp()))
      scf::YieldOp::create(b, values);
    else
      YieldOp::create(b, values);
  }

  Value createFalse() { return truth.buildFalse(b, b.getLoc()); }

  const TruthInterface &truth;
  ImplicitLocOpBuilder b;
  Type any;
};
} // namespace

LogicalResult segno::readAsPlainTerm(ModuleOp module,
                                     const TruthInterface &truth) {
  ContinuationOwners owners(module);
  WalkResult check = module.walk([&](Operation *op) {
    return owners.isReadable(op) ? WalkResult::advance()
                                 : WalkResult::interrupt();
  });
  if (check.wasInterrupted())
    return failure();
  Reading(module, truth).run(module, owners);
  return success();
}
