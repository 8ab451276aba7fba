//===- Delimiters.cpp - Pushes delimiters inwards -------------------------===//
//
// `K M•` is a native call, and is needed only around the part of M that may
// capture. So K is pushed past the primitives of M, into the arms of its
// branches, and into its joins and loops, unless something captures those:
//
//   K (let x = P in M)•     →  let x = P in K M•
//   K (if V then M else N)• →  if V then K M• else K N•
//   K ((λx. x) V)•          →  K V                        which is (β.R)
//
// An "exit" is a term at which that stops: a call, a delimiter, or a throw to a
// continuation that K was not pushed into. Each gets a delimiter of its own,
// unless it only returns.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

namespace {
/// Finds the exits of a delimiter's body. It looks through branches, and
/// through the body's continuations that are only ever jumped to from there.
class ExitFinder {
public:
  explicit ExitFinder(Block &body) {
    collect(body, nullptr);
    SmallVector<Operation *> leaving;
    for (auto [cont, jumps] : jumpCounts)
      if (jumps != getUses(cont).size())
        leaving.push_back(cont);
    // What a captured continuation jumps to is captured with it.
    while (!leaving.empty()) {
      Operation *cont = leaving.pop_back_val();
      if (excluded.insert(cont).second)
        llvm::append_range(leaving, dependents[cont]);
    }
  }

  SmallVector<Operation *> getExits() {
    SmallVector<Operation *> exits;
    for (auto [term, owner] : terms) {
      Operation *target = getTarget(term);
      if (!excluded.contains(owner) && (!target || excluded.contains(target)))
        exits.push_back(term);
    }
    return exits;
  }

private:
  /// Returns the continuation of the body that `term` goes on with, or null.
  Operation *getTarget(Operation *term) {
    if (!isa<ThrowOp, DelimitOp>(term))
      return nullptr;
    Operation *target = getDefinition(term->getOperand(0));
    return jumpCounts.contains(target) ? target : nullptr;
  }

  void collect(Block &block, Operation *owner) {
    SmallVector<Operation *> conts;
    for (Operation &op : block) {
      if (isa<ContOp>(op))
        conts.push_back(&op);
      else if (auto letrec = dyn_cast<LetRecOp>(op))
        llvm::append_range(conts, letrec.getOps<ContOp>());
    }
    for (Operation *cont : conts) {
      jumpCounts[cont] = 0;
      dependents[owner].push_back(cont);
    }
    for (Operation *cont : conts)
      collect(getBody(cont), cont);

    Operation *term = &block.back();
    if (isa<BranchOp>(term)) {
      for (Region &arm : term->getRegions())
        collect(arm.front(), owner);
    } else if (!isa<UnreachableOp>(term)) {
      terms.emplace_back(term, owner);
      if (Operation *target = getTarget(term)) {
        ++jumpCounts[target];
        dependents[owner].push_back(target);
      }
    }
  }

  /// Each term, and the continuation that it stands in, or null.
  SmallVector<std::pair<Operation *, Operation *>> terms;
  DenseMap<Operation *, unsigned> jumpCounts;
  /// The continuations that each one defines or jumps to.
  DenseMap<Operation *, SmallVector<Operation *>> dependents;
  /// The continuations that may be captured, and so keep their delimiter.
  DenseSet<Operation *> excluded;
};
} // namespace

/// Returns true if `term` passes an answer of K's type to the identity. With
/// another type the program is ill-typed, and has failed a check by then.
static bool returnsTo(Operation *term, Value k) {
  return isa<ThrowOp, DelimitOp>(term) &&
         term->getOperand(0).getDefiningOp<IdentityOp>() &&
         term->getOperand(0).getType() == k.getType();
}

/// Replaces `term` by `K term•`, simplified.
static void delimitExit(Operation *term, Value k) {
  if (returnsTo(term, k))
    return term->setOperand(0, k);
  auto inner = dyn_cast<DelimitOp>(term);
  if (!inner) {
    wrapInDelimiter(term, k);
    return;
  }
  // K (J M•)•  →  (λx. K (J x)•) M•
  TypedValue<ContType> j = inner.getContinuation();
  OpBuilder builder(inner);
  auto both = ContOp::create(builder, inner.getLoc(), j.getType().getInputs());
  builder.setInsertionPointToEnd(both.getBody());
  wrapInDelimiter(ThrowOp::create(builder, inner.getLoc(), j,
                                  both.getBody()->getArguments()),
                  k);
  inner.getContinuationMutable().assign(both);
}

/// drop-delimiter:  (λx. x) M•  →  M
/// push-delimiter:  K M•        →  M, with K around each exit
bool Simplifier::openDelimiter(DelimitOp delimit) {
  Value k = delimit.getContinuation();
  Block &body = *delimit.getBody();
  // The continuation of a direct lambda will not do: once the lambda is
  // inlined, it is the identity no more.
  if (k.getDefiningOp<IdentityOp>()) {
    if (!rules.fire(Rule::DropDelimiter, delimit))
      return false;
  } else {
    Operation *first = &body.front();
    if ((isa<CallOp, ThrowOp>(first) && !returnsTo(first, k)) ||
        !rules.fire(Rule::PushDelimiter, delimit))
      return false;
    for (Operation *exit : ExitFinder(body).getExits())
      delimitExit(exit, k);
  }
  spliceBefore(delimit, body, {});
  discard(delimit);
  return true;
}

/// absorb-delimiter:  let j = λx. M in … K (j V)• …
///                      →  let j = λx. K M• in … j V …
///
/// Every use of j must be such a throw, with the same K.
bool Simplifier::absorbDelimiter(ContOp cont) {
  Value k;
  for (OpOperand &use : cont->getUses()) {
    Operation *user = use.getOwner();
    auto delimit = dyn_cast<DelimitOp>(user->getParentOp());
    if (!isa<ThrowOp>(user) || !delimit || user->getPrevNode() ||
        (k && k != delimit.getContinuation()))
      return false;
    k = delimit.getContinuation();
  }
  if (!isInScope(k, cont) || !rules.fire(Rule::AbsorbDelimiter, cont))
    return false;
  for (Operation *user : llvm::to_vector(cont->getUsers())) {
    Operation *delimit = user->getParentOp();
    user->moveBefore(delimit);
    discard(delimit);
  }
  Block *body = cont.getBody();
  Block &inner = *wrapInDelimiter(&body->back(), k).getBody();
  inner.getOperations().splice(inner.begin(), body->getOperations(),
                               body->begin(), std::prev(body->end()));
  return true;
}
