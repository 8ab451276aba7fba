//===- Shapes.h - Reading and moving pieces of direct style ---------------===//
//
// The evaluation context of an op is the rest of its block. Nothing here copies
// one, and none takes time in proportion to one.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_SHAPES_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_SHAPES_H

#include "Dialect/Segno/Transforms/Reflection/TermShape.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/PatternMatch.h"

namespace segno::axioms {

/// Returns the block's terminator if that is a yield, or null.
mlir::Operation *getYield(mlir::Block &block);

/// Returns the region's block if it has just one, which yields, or null.
mlir::Block *getTermBlock(mlir::Region &region);

/// Returns the terminator if the block has no computation.
mlir::Operation *getFirstComputation(mlir::Block &block);

/// Returns null if the block has no computation.
mlir::Operation *getLastComputation(mlir::Block &block);

bool isInTailPosition(mlir::Operation *op);

/// Returns true for a call in tail position of `owner`, through branches.
bool endsBodyOf(mlir::Operation *op, mlir::Operation *owner);

/// Returns true if `op` or an op inside it uses `value`.
bool mentions(mlir::Operation *op, mlir::Value value);

/// Returns true if `call` passes one argument for each of `count` parameters.
bool passesExactly(ApplyOp call, size_t count);

/// Returns the call if `use` is as its callee, or null.
ApplyOp getCall(mlir::OpOperand &use);

/// Returns the op that binds `k`, if it is an `OpT`, or null.
template <typename OpT>
OpT getBinder(mlir::Value k) {
  auto argument = mlir::dyn_cast<mlir::BlockArgument>(k);
  if (!argument || !argument.getOwner()->isEntryBlock())
    return nullptr;
  return mlir::dyn_cast<OpT>(argument.getOwner()->getParentOp());
}

/// Returns the region's only computation, if it is in tail position, or null.
mlir::Operation *getOnlyComputation(mlir::Region &region);

/// Returns the function λx. shiftᵢ _. h x that holds this use of the h of a
/// shiftᵢ, or null.
LambdaOp getAbortiveWrapper(mlir::OpOperand &use);

/// Returns true for Kameyama's Cᵢ k. M, which the dialect writes as
/// shiftᵢ h. M[k := λx. shiftᵢ _. h x].
bool isKameyamaC(ShiftOp shift);

/// Finds the local functions whose results are those of the block `home`.
class TailCalls {
public:
  /// `entry` is taken to be in tail position of `home`.
  explicit TailCalls(mlir::Block *home, mlir::Operation *entry = nullptr)
      : home(home), entry(entry) {}

  /// After a false answer, later ones mean nothing.
  bool isOnlyTailCalled(LambdaOp lambda);

  /// The functions that the answers so far rest on.
  llvm::SetVector<mlir::Operation *> functions;

private:
  bool isOnlyTailCalled(mlir::Value function, size_t arity);
  bool returnsFromHome(mlir::Operation *op);

  mlir::Block *home;
  mlir::Operation *entry;
};

/// Moves the ops before `end` in its block to just before `target`.
void hoistOpsBefore(mlir::Operation *end, mlir::Operation *target);

/// Replaces `op` by the contents of `body`, with `arguments` for the body's.
void replaceByBody(mlir::RewriterBase &rewriter, mlir::Operation *op,
                   mlir::Region &body, mlir::ValueRange arguments = {});

/// Erases what follows `op`, whose block then yields `values`.
void eraseRest(mlir::RewriterBase &rewriter, mlir::Operation *op,
               mlir::ValueRange values);

/// Gives `branch` an else block if it has none.
void completeArms(mlir::scf::IfOp branch);

/// Moves the arms of `branch` to a new op with other result types, before it.
mlir::scf::IfOp retype(mlir::scf::IfOp branch, mlir::TypeRange types);

/// Makes the yield of `block` yield what `function` makes of its values.
void yieldThrough(mlir::Block &block, mlir::Value function);

/// let x = P in M  →  let j = λx. M in let x = P in j x
///
/// Returns the call of j. The block of `op` must be its region's term block,
/// and is replaced.
ApplyOp bindRest(mlir::Operation *op);

/// λx. M  →  λx. ⟨M⟩
ResetOp delimitBody(LambdaOp lambda, bool isZero = false, unsigned level = 1);

} // namespace segno::axioms

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_AXIOMS_SHAPES_H
