//===- CPS.cpp - From λcS to continuation-composing style -----------------===//
//
// Figure 2 of Biernacki, Pyzik and Sieczkowski, in place. `M : K` is
// `translate(block, k)`. Values and primitives stay where they are, and an op
// that may capture takes the rest of its block as its continuation:
//
//   V : K                   =  K V†
//   (V W) : K               =  V† W† K
//   (let x = M in N) : K    =  M : (λx. N : K)
//   ⟨M⟩ : K                 =  K (M : λx. x)
//   (if V M N) : K          =  if V (M : K) (N : K)
//
// `K` is an SSA value, so the two arms of a branch share it. The blocks of a
// control-flow graph become continuations, nested as in the dominator tree.
//
// Rejects the operators that --segno-lower-delimiters should have removed, and
// control inside the region of any op but `scf.if`.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftFunctions.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Dominance.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/RegionUtils.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/TypeSwitch.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOCPS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// Returns true if the op needs a continuation. The others stay in place.
static bool isSerious(Operation *op) {
  return isa<ApplyOp, ResetOp, ShiftOp, LetOp, scf::IfOp>(op);
}

static bool isYield(Operation *op) { return isa<YieldOp, scf::YieldOp>(op); }

/// Returns true if the op's results are at once the results of its body.
static bool isInTailPosition(Operation *op) {
  Operation *next = op->getNextNode();
  // `let x = M in x` is a redex of the source, not a tail position.
  return !isa<LetOp>(op) && isYield(next) &&
         llvm::equal(op->getResults(), next->getOperands());
}

/// Rejects what the translation has no rule for.
static LogicalResult checkTranslatable(Operation *op) {
  auto reset = dyn_cast<ResetOp>(op);
  auto shift = dyn_cast<ShiftOp>(op);
  if ((isDirectControl(op) && !isa<ApplyOp, ResetOp, ShiftOp>(op)) ||
      (reset && !reset.isPlain()) || (shift && !shift.isPlain()))
    return op->emitOpError("is not in λcS; run --segno-lower-delimiters first");
  if (!isa<ApplyOp, ResetOp, ShiftOp, LetOp, LambdaOp, LetRecOp>(op))
    return success();

  Operation *parent = op->getParentOp();
  while (isa<scf::IfOp>(parent))
    parent = parent->getParentOp();
  if (parent->getDialect() == op->getDialect() ||
      (isa<ModuleOp>(parent) && isa<LambdaOp>(op)))
    return success();
  InFlightDiagnostic error = op->emitOpError()
                             << "cannot be translated inside '"
                             << parent->getName() << "'";
  error.attachNote(parent->getLoc())
      << "the control flow of this op's region is not known";
  return error;
}

namespace {
class Translation {
public:
  explicit Translation(MLIRContext *context) : builder(context) {}

  /// (λx. M)† = λx k. M : k
  LogicalResult translate(LambdaOp lambda) {
    TypeRange results = getSignature(lambda.getType(), 0).getResults();
    Region &body = lambda.getBody();
    translate(body, body.addArgument(getContType(results), lambda.getLoc()));
    return failure(hadError);
  }

  /// Outside a letrec, its members go by the names of its results.
  void closeGroups() {
    for (LetRecOp letrec : groups) {
      Operation *yield = letrec.getBody()->getTerminator();
      for (auto [member, result] :
           llvm::zip_equal(yield->getOperands(), letrec.getResults()))
        member.replaceUsesWithIf(result, [&](OpOperand &use) {
          return letrec->getBlock()->findAncestorOpInBlock(*use.getOwner()) !=
                 letrec;
        });
    }
  }

private:
  ContType getContType(TypeRange types) {
    return ContType::get(builder.getContext(), llvm::to_vector(types));
  }

  /// Leaves `body` with one block, `body : k`.
  void translate(Region &body, Value k) {
    SmallVector<Block *> blocks = {&body.front()};
    if (!body.hasOneBlock())
      nestBlocks(body, blocks);
    for (Block *block : blocks)
      translate(block, k);
  }

  /// Translates the ops after `start`, or all. Works from the last one back, so
  /// that each moves only once.
  void translate(Block *block, Value k, Operation *start = nullptr) {
    Operation *op = block->getTerminator();
    if (Operation *last = op->getPrevNode();
        last != start && isSerious(last) && isInTailPosition(last)) {
      op->erase();
      op = last->getPrevNode();
      translateSerious(last, k);
    } else {
      Operation *terminator = std::exchange(op, op->getPrevNode());
      translateTerminator(terminator, k);
    }
    while (op != start) {
      Operation *current = std::exchange(op, op->getPrevNode());
      if (isSerious(current))
        translateSerious(current, bindRest(current));
    }
  }

  /// Makes the ops after `op` into a continuation that takes its results.
  Value bindRest(Operation *op) {
    builder.setInsertionPoint(op);
    auto rest = ContOp::create(builder, op->getLoc(), op->getResultTypes());
    Block *block = op->getBlock(), *body = rest.getBody();
    body->getOperations().splice(body->end(), block->getOperations(),
                                 std::next(op->getIterator()), block->end());
    for (auto [result, arg] :
         llvm::zip_equal(op->getResults(), body->getArguments())) {
      arg.setLoc(result.getLoc());
      result.replaceAllUsesWith(arg);
    }
    return rest;
  }

  /// Replaces `op`, which ends its block, by `op : k`.
  void translateSerious(Operation *op, Value k) {
    builder.setInsertionPoint(op);
    llvm::TypeSwitch<Operation *>(op)
        .Case([&](ApplyOp apply) {
          CallOp::create(builder, op->getLoc(), apply.getCallee(),
                         apply.getArgs(), k, apply.getSpread());
        })
        .Case<ResetOp, ShiftOp, LetOp, scf::IfOp>(
            [&](auto concrete) { translate(concrete, k); });
    op->erase();
  }

  void translate(ResetOp reset, Value k) {
    Region &body = DelimitOp::create(builder, reset.getLoc(), k).getRegion();
    body.takeBody(reset.getBody());
    builder.setInsertionPointToStart(&body.front());
    translate(body, IdentityOp::create(builder, reset.getLoc(), k.getType()));
  }

  /// shift k. M is S (λk. M).
  void translate(ShiftOp shift, Value k) {
    Location loc = shift.getLoc();
    auto getTaker = [&](Type function, TypeRange results) -> Type {
      if (isa<AnyType>(function))
        return function;
      return FnType::get(builder.getFunctionType(function, results));
    };
    Type resumption = shift.getResumption().getType();
    Type bodyType =
        getTaker(resumption, getSignature(resumption, 1).getResults());
    Value shifter = ShifterOp::create(
        builder, loc, getTaker(bodyType, shift.getResultTypes()));
    auto body = LambdaOp::create(builder, loc, bodyType, TypeRange());
    body.getBody().takeBody(shift.getBody());
    CallOp::create(builder, loc, shifter, body.getResult(), k);
    (void)translate(body);
  }

  void translate(LetOp let, Value k) {
    Region &body = let.getBody();
    SmallVector<Block *> blocks;
    if (!body.hasOneBlock())
      nestBlocks(body, blocks);
    // Moving first keeps a left-nested term from being moved once a level.
    Block *home = let->getBlock();
    home->getOperations().splice(home->end(), body.front().getOperations());
    translate(home, k, /*start=*/let);
    for (Block *block : blocks)
      translate(block, k);
  }

  void translate(scf::IfOp conditional, Value k) {
    Location loc = conditional.getLoc();
    auto branch = BranchOp::create(builder, loc, conditional.getCondition());
    for (auto [from, to] :
         llvm::zip_equal(conditional->getRegions(), branch->getRegions())) {
      to.takeBody(from);
      if (to.empty())
        throwFromArm(to, loc, k, {});
      else
        translate(to, k);
    }
  }

  void throwFromArm(Region &arm, Location loc, Value k, ValueRange args) {
    builder.createBlock(&arm);
    ThrowOp::create(builder, loc, k, args);
  }

  void translateTerminator(Operation *op, Value k) {
    builder.setInsertionPoint(op);
    Location loc = op->getLoc();
    if (isYield(op)) {
      ThrowOp::create(builder, loc, k, op->getOperands());
    } else if (auto jump = dyn_cast<cf::BranchOp>(op)) {
      ThrowOp::create(builder, loc, targets.at(jump.getDest()),
                      jump.getDestOperands());
    } else if (auto fork = dyn_cast<cf::CondBranchOp>(op)) {
      auto branch = BranchOp::create(builder, loc, fork.getCondition());
      throwFromArm(branch.getThenRegion(), loc, targets.at(fork.getTrueDest()),
                   fork.getTrueDestOperands());
      throwFromArm(branch.getElseRegion(), loc, targets.at(fork.getFalseDest()),
                   fork.getFalseDestOperands());
    } else if (auto table = dyn_cast<cf::SwitchOp>(op)) {
      translateSwitch(table);
    } else {
      if (op->getNumSuccessors() != 0 || op->getNumOperands() != 0) {
        op->emitOpError("cannot be translated: it is no known branch");
        hadError = true;
      }
      UnreachableOp::create(builder, loc);
    }
    op->erase();
  }

  /// LLVM finds the table again in the chain of tests.
  void translateSwitch(cf::SwitchOp table) {
    Location loc = table.getLoc();
    Value flag = table.getFlag();
    for (auto [index, dest] : llvm::enumerate(table.getCaseDestinations())) {
      Value label = arith::ConstantOp::create(
          builder, loc, table.getCaseValues()->getValues<IntegerAttr>()[index]);
      auto branch = BranchOp::create(
          builder, loc,
          arith::CmpIOp::create(builder, loc, arith::CmpIPredicate::eq, flag,
                                label));
      throwFromArm(branch.getThenRegion(), loc, targets.at(dest),
                   table.getCaseOperands(index));
      builder.createBlock(&branch.getElseRegion());
    }
    ThrowOp::create(builder, loc, targets.at(table.getDefaultDestination()),
                    table.getDefaultOperands());
  }

  /// Moves each block but the first into a continuation at the end of its
  /// immediate dominator, and appends it to `blocks`.
  void nestBlocks(Region &body, SmallVectorImpl<Block *> &blocks) {
    IRRewriter rewriter(builder.getContext());
    (void)eraseUnreachableBlocks(rewriter, body);
    if (body.hasOneBlock())
      return;
    DominanceInfo dominance;
    llvm::MapVector<Block *, SmallVector<Block *>> children;
    llvm::ReversePostOrderTraversal<Block *> order(&body.front());
    for (Block *block : llvm::drop_begin(order)) {
      children[dominance.getNode(block)->getIDom()->getBlock()].push_back(
          block);
      blocks.push_back(block);
    }
    for (auto &[parent, siblings] : children)
      nestSiblings(parent, siblings);
  }

  /// Binds the blocks in one letrec. Until the terminators are translated, the
  /// continuations' uses are not known, so `targets` holds the members.
  void nestSiblings(Block *parent, ArrayRef<Block *> siblings) {
    Location loc = parent->getTerminator()->getLoc();
    builder.setInsertionPoint(parent->getTerminator());
    auto letrec = LetRecOp::create(
        builder, loc, llvm::map_to_vector(siblings, [&](Block *block) -> Type {
          return getContType(block->getArgumentTypes());
        }));
    builder.createBlock(&letrec.getRegion());
    SmallVector<Value> members;
    for (Block *block : siblings) {
      auto cont = ContOp::create(builder, loc, block->getArgumentTypes());
      Block *placeholder = cont.getBody();
      block->moveBefore(placeholder);
      placeholder->erase();
      members.push_back(targets[block] = cont);
    }
    YieldOp::create(builder, loc, members);
    groups.push_back(letrec);
  }

  OpBuilder builder;
  DenseMap<Block *, Value> targets;
  SmallVector<LetRecOp> groups;
  bool hadError = false;
};

struct CPSPass : segno::impl::SegnoCPSBase<CPSPass> {
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    getLiftedDialects(registry);
  }

  void runOnOperation() override {
    if (lift && failed(liftControlFunctions(getOperation())))
      return signalPassFailure();
    SmallVector<LambdaOp> lambdas;
    bool ok = true;
    getOperation().walk([&](Operation *op) {
      ok &= succeeded(checkTranslatable(op));
      if (auto lambda = dyn_cast<LambdaOp>(op);
          lambda && !lambda.getContinuation())
        lambdas.push_back(lambda);
    });
    Translation translation(&getContext());
    for (LambdaOp lambda : lambdas)
      ok = ok && succeeded(translation.translate(lambda));
    if (!ok)
      return signalPassFailure();
    translation.closeGroups();
  }
};
} // namespace
