//===- GuessNumbers.cpp - Which arithmetic meets flonums ------------------===//
//
// Expects flonums wherever an inexact literal or conversion can flow through
// arithmetic, cells and known calls, and in data that is read only to meet one.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "Dialect/Segno/Utils/Values.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "segno/Dialect/Scheme/Transforms/Passes.h"

namespace segno::scheme {
#define GEN_PASS_DEF_SCHEMEGUESSNUMBERS
#include "segno/Dialect/Scheme/Transforms/Passes.h.inc"
} // namespace segno::scheme

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

namespace {
class Guesses {
public:
  explicit Guesses(ModuleOp module);

  void record(SchemeDialect &dialect);

private:
  void add(Value value);
  void propagate(OpOperand &use);
  /// Guesses that an operand of flonum arithmetic is a flonum too.
  void propagateBack(Value operand);

  /// Holds a cell or a continuation for what it is given.
  SetVector<Value> flonums;
  SmallVector<Value> pending;
};
} // namespace

static bool makesFlonum(Operation *op) {
  if (auto constant = dyn_cast<ConstantOp>(op))
    return isa<FloatAttr>(constant.getValue());
  return getForm(op).shape == Shape::InexactCall;
}

Guesses::Guesses(ModuleOp module) {
  module.walk([&](Operation *op) {
    if (makesFlonum(op))
      add(op->getResult(0));
  });
  while (!pending.empty()) {
    Value value = pending.pop_back_val();
    if (!isa<ContType>(value.getType())) {
      for (OpOperand &use : value.getUses())
        propagate(use);
      if (Operation *maker = value.getDefiningOp();
          getForm(maker).isArithmetic())
        for (Value operand : maker->getOperands())
          propagateBack(operand);
    } else if (auto cont = getDefinition<ContOp>(value)) {
      if (cont.getBody()->getNumArguments() == 1)
        add(cont.getBody()->getArgument(0));
    } else if (auto k = dyn_cast<BlockArgument>(value)) {
      // The function returns a flonum to its callers.
      for (Operation *user : k.getOwner()->getParentOp()->getUsers())
        if (auto call = dyn_cast<CallOp>(user))
          add(call.getContinuation());
    }
  }
}

void Guesses::add(Value value) {
  if (flonums.insert(value))
    pending.push_back(value);
}

/// Returns true if `value` is computed from fields and elements alone, and adds
/// those to `reads`.
static bool comesFromData(Value value, SmallVectorImpl<Value> &reads,
                          unsigned depth = 0) {
  constexpr unsigned maxDepth = 6;
  if (depth == maxDepth)
    return false;
  Form maker = getForm(value.getDefiningOp());
  if (maker.takesFlonums())
    return llvm::all_of(value.getDefiningOp()->getOperands(), [&](Value each) {
      return comesFromData(each, reads, depth + 1);
    });
  reads.push_back(value);
  return maker.shape == Shape::Get && maker.type != DataType::String;
}

void Guesses::propagateBack(Value operand) {
  // A lone read needs no guess: the op that it meets converts a fixnum.
  SmallVector<Value> reads;
  if (comesFromData(operand, reads) && reads.size() > 1)
    for (Value read : reads)
      add(read);
}

void Guesses::propagate(OpOperand &use) {
  Operation *user = use.getOwner();
  unsigned index = use.getOperandNumber();
  Form form = getForm(user);
  if ((form.takesFlonums() && !form.isPredicate()) ||
      form.shape == Shape::Single || form.shape == Shape::Defined ||
      isa<RefOp, GetOp>(user)) {
    add(user->getResult(0));
  } else if (auto set = dyn_cast<SetOp>(user)) {
    add(set.getRef());
  } else if (auto call = dyn_cast<CallOp>(user)) {
    if (LambdaOp callee = getKnownCallee(call); callee && index != 0)
      add(callee.getBody().getArgument(index - 1));
  } else if (auto jump = dyn_cast<ThrowOp>(user)) {
    auto cont = getDefinition<ContOp>(jump.getContinuation());
    add(cont ? cont.getBody()->getArgument(index - 1)
             : Value(jump.getContinuation()));
  }
}

void Guesses::record(SchemeDialect &dialect) {
  for (Value value : flonums) {
    for (Operation *user : value.getUsers()) {
      if (!getForm(user).isArithmetic())
        continue;
      unsigned which = 0;
      for (OpOperand &use : user->getOpOperands())
        which |= unsigned(flonums.contains(use.get()))
                 << use.getOperandNumber();
      dialect.getFlonumsAttrHelper().setAttr(
          user, FlonumsAttr::get(user->getContext(), Flonums(which)));
    }
  }
}

namespace {
struct GuessNumbersPass
    : scheme::impl::SchemeGuessNumbersBase<GuessNumbersPass> {
  void runOnOperation() override {
    auto *dialect = getContext().getLoadedDialect<SchemeDialect>();
    if (dialect && !isClosed(getOperation()))
      Guesses(getOperation()).record(*dialect);
  }
};
} // namespace
