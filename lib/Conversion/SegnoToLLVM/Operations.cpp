//===- Operations.cpp - Primitives, cells and foreign ops -----------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Primitives.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "Dialect/Scheme/IR/Primitives.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

void FunctionEmitter::emitOperation(Operation *op) {
  llvm::TypeSwitch<Operation *>(op)
      .Case([&](scheme::PrimitiveOp primitive) { emitPrimitive(primitive); })
      .Case([&](scheme::TruthOp truth) { emitTruth(truth); })
      .Case([&](RefOp cell) { emitCell(cell); })
      .Case([&](GetOp get) { emitGet(get); })
      .Case([&](SetOp set) { emitSet(set); })
      .Case([&](ResumptionOp resumption) {
        Value k = resumption.getContinuation();
        if (unsigned words = countWordsToRead(k))
          reserve(op, words);
        bind(resumption, read(k).value);
      })
      .Case([&](ContinuationOp continuation) {
        bind(continuation, read(continuation.getResumption()).value);
      })
      .Default([&](Operation *) { emitForeign(op); });
}

//===----------------------------------------------------------------------===//
// Primitives
//===----------------------------------------------------------------------===//

/// Returns true if `op` only runs where `test` has the given outcome.
static bool isGuardedBy(const ClosurePlan &plan, Operation *op, Value test,
                        bool outcome) {
  return llvm::any_of(test.getUsers(), [&](Operation *user) {
    if (auto branch = dyn_cast<BranchOp>(user)) {
      Operation *first = &branch->getRegion(!outcome).front().front();
      return first == op || plan.follows(first, op);
    }
    auto negation = dyn_cast<scheme::PrimitiveOp>(user);
    if (negation && negation.getName() == "not")
      return isGuardedBy(plan, op, negation, !outcome);
    return isa<scheme::TruthOp>(user) &&
           isGuardedBy(plan, op, user->getResult(0), outcome);
  });
}

/// Returns true if the first operand has passed `test` on the way to `op`. LLVM
/// cannot see that from inside another closure.
static bool isTested(const ClosurePlan &plan, Operation *op, StringRef test) {
  // Looking at all the uses would be quadratic.
  unsigned remaining = 32;
  for (OpOperand &use : op->getOperand(0).getUses()) {
    if (remaining-- == 0)
      break;
    auto other = dyn_cast<scheme::PrimitiveOp>(use.getOwner());
    if (!other || use.getOperandNumber() != 0)
      continue;
    const OpenPrimitive *open = getOpenPrimitive(other.getName());
    if (other.getName() == test
            ? isGuardedBy(plan, op, other, true)
            : open && open->test == test && plan.follows(other, op))
      return true;
  }
  return false;
}

void FunctionEmitter::emitPrimitive(scheme::PrimitiveOp op) {
  using Effect = scheme::Effect;
  const scheme::Primitive &row = *scheme::lookupPrimitive(op.getName());
  const OpenPrimitive *open = getOpenPrimitive(row.name);
  auto trait = open ? open->trait : OpenPrimitive::None;
  unsigned count = op.getArgs().size();

  // The runtime's allocations and its remembered set wait for a poll too.
  if (trait == OpenPrimitive::MakesObject || trait == OpenPrimitive::MakesPair)
    reserve(op, count + (trait == OpenPrimitive::MakesObject));
  else if (getArithmetic(op))
    state.budget = state.budget < 0 ? PollOwed : state.budget;
  else if (open ? trait == OpenPrimitive::Stores &&
                      !read(op.getArgs().back()).isFixnum
                : row.effect != Effect::Pure && row.effect != Effect::Exits)
    reserve(op, 0);

  Words args;
  SmallVector<bool> isFixnum;
  for (Value arg : op.getArgs()) {
    Binding held = read(arg);
    args.push_back(held.value);
    isFixnum.push_back(held.isFixnum);
  }
  auto callRuntime = [&] {
    if (row.effect != Effect::Pure)
      m.setSite(parent.data.getSite(op.getLoc()));
    return m.callRuntime(row.symbol, args, m.i64);
  };

  Value result;
  if (open) {
    bool tested = !open->test.empty() && isTested(plan, op, open->test);
    result = open->emit({m, args, isFixnum, tested, callRuntime,
                         [&] { return parent.getIdentity(m); }});
  } else if (row.effect == Effect::Reenters) {
    leaveToC(op, [&] { result = callRuntime(); });
  } else {
    result = callRuntime();
  }
  bind(op, result,
       trait == OpenPrimitive::GivesFixnum ||
           (count != 0 && result == args[0] && isFixnum[0]));
}

void FunctionEmitter::emitTruth(scheme::TruthOp truth) {
  Value word = read(truth.getValue()).value;
  // Most conditions come straight from Machine::toBoolean.
  if (auto boolean = word.getDefiningOp<LLVM::SelectOp>()) {
    APInt yes, no;
    if (matchPattern(boolean.getTrueValue(), m_ConstantInt(&yes)) &&
        matchPattern(boolean.getFalseValue(), m_ConstantInt(&no)) &&
        yes == abi::trueValue && no == abi::falseValue)
      return bind(truth, boolean.getCondition());
  }
  bind(truth, m.compare(Machine::Predicate::ne, word, m.word(abi::falseValue)));
}

//===----------------------------------------------------------------------===//
// Cells
//===----------------------------------------------------------------------===//

static Type getElementType(Value cell) {
  return cast<RefType>(cell.getType()).getElementType();
}

void FunctionEmitter::emitCell(RefOp cell) {
  bool managed = isManaged(getElementType(cell));
  Type type = parent.convert(getElementType(cell), cell.getLoc());
  if (!plan.isVariable(cell))
    reserve(cell, 1 + countWords(type));
  Binding initial{nullptr, managed};
  if (cell.getInitial())
    initial = read(cell.getInitial());
  else if (managed)
    initial.value = m.word(abi::undefinedValue);
  else
    initial.value = LLVM::ZeroOp::create(m, type);

  if (plan.isVariable(cell))
    state.bindings[cell] = initial;
  else
    bind(cell, makeObject(m, managed ? abi::Kind::Box : abi::Kind::Raw,
                          toWords(initial)));
}

/// Returns the address of what a cell holds.
Value FunctionEmitter::getContents(Value cell) {
  if (!isStatic(cell))
    return m.offset(read(cell).value, sizeof(abi::Value) - abi::ObjectTag);
  Type type = getElementType(cell);
  unsigned words = countWords(parent.convert(type, cell.getLoc()));
  return parent.data.getGlobal(m, cell, LLVM::LLVMArrayType::get(m.i64, words),
                               isManaged(type));
}

void FunctionEmitter::emitGet(GetOp get) {
  if (plan.isVariable(get.getRef())) {
    Binding content = state.bindings.at(get.getRef());
    state.bindings[get] = content;
    return;
  }
  Value address = getContents(get.getRef());
  int64_t index = 0;
  bindWords(get.getResult(),
            [&] { return m.load(address, index++ * sizeof(abi::Value)); });
}

void FunctionEmitter::emitSet(SetOp set) {
  Binding content = read(set.getValue());
  if (plan.isVariable(set.getRef())) {
    state.bindings[set.getRef()] = content;
  } else if (content.isManaged && !content.isFixnum) {
    reserve(set, 0);
    m.storeWithBarrier(read(set.getValue()).value, getContents(set.getRef()));
  } else {
    Value address = getContents(set.getRef());
    int64_t index = 0;
    for (Value word : toWords(content))
      m.store(word, address, index++ * sizeof(abi::Value));
  }
}

//===----------------------------------------------------------------------===//
// Foreign ops
//===----------------------------------------------------------------------===//

void FunctionEmitter::leaveToC(Operation *op, function_ref<void()> call) {
  auto survivors =
      llvm::filter_to_vector(plan.getLive(op->getNextNode()), [&](Value value) {
        return value.getDefiningOp() != op;
      });
  withRoots(survivors, [&](auto roots) { m.leaveToC(roots, call); });
  state.budget = PollDue;
}

/// Copies the op, with casts to and from its own types for its lowering to
/// undo.
void FunctionEmitter::emitForeign(Operation *op) {
  if (isa_and_nonnull<SegnoDialect>(op->getDialect()) &&
      !std::exchange(parent.hadError, true)) {
    if (auto free = dyn_cast<FreeOp>(op))
      emitError(op->getLoc()) << "unbound variable " << free.getNameAttr();
    else
      op->emitOpError("cannot be lowered; run --segno-contract first");
  }

  // What the runtime allocates for a call waits for a poll.
  if (isa<CallOpInterface>(op) && llvm::any_of(op->getResultTypes(), isManaged))
    reserve(op, 0);

  // An allocation that stays on the stack is dead before it runs again, so one
  // slot serves it, though inlining may have put it in a loop.
  std::optional<OpBuilder::InsertionGuard> hoisted;
  if (isa<memref::AllocaOp, LLVM::AllocaOp>(op) &&
      llvm::all_of(op->getOperands(), isStatic)) {
    hoisted.emplace(m);
    m.setInsertionPointToStart(&m.getBlock()->getParent()->front());
  }

  IRMapping mapping;
  auto import = [&](OpOperand *use) {
    Value value = use->get();
    mapping.map(value, m.castTo(value.getType(), read(value).value));
  };
  for (OpOperand &operand : op->getOpOperands())
    import(&operand);
  visitUsedValuesDefinedAbove(op->getRegions(), import);

  WalkResult search = op->walk([&](CallOpInterface call) {
    return parent.mayComeBack(call.resolveCallableInTable(&parent.symbolTables))
               ? WalkResult::interrupt()
               : WalkResult::advance();
  });
  if (search.wasInterrupted())
    leaveToC(op, [&] { m.clone(*op, mapping); });
  else
    m.clone(*op, mapping);

  for (Value result : op->getResults()) {
    Value copy = mapping.lookup(result);
    Type converted = parent.converter.convertType(result.getType());
    bind(result, converted ? m.castTo(converted, copy) : copy);
  }
}
