//===- Numbers.cpp - The fast copy's arithmetic ---------------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Primitives.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;

Number FunctionEmitter::getNumber(const Binding &binding) {
  if (binding.flonum)
    return Number::Flonum;
  return binding.isFixnum ? Number::Fixnum : Number::Unknown;
}

/// Returns false, and emits nothing, if the guess is known to be wrong.
bool FunctionEmitter::emitArithmetic(Operation *op) {
  Number expected = parent.guesses.getOperands(op);
  for (Value operand : op->getOperands()) {
    if (plan.lookup(operand))
      return false;
    Number number = getNumber(read(operand));
    if ((number == Number::Unknown && isStatic(operand)) ||
        (number == Number::Flonum && expected == Number::Fixnum))
      return false;
  }

  Edge wrongGuess = leave(op);
  Block *otherwise = wrongGuess.block = m.addBlock();
  bool isTest = getArithmetic(op)->isTest;
  if (expected == Number::Fixnum)
    bind(op->getResult(0), emitOnFixnums(op, otherwise), !isTest);
  else if (Value result = emitOnFlonums(op, otherwise); isTest)
    bind(op->getResult(0), result);
  else
    state.bindings[op->getResult(0)] = {nullptr, true, false, result};
  goGeneral(std::move(wrongGuess), op);
  return true;
}

Value FunctionEmitter::emitOnFixnums(Operation *op, Block *otherwise) {
  SmallVector<Value, 2> words;
  Value unchecked;
  for (Value operand : op->getOperands()) {
    Binding held = read(operand);
    words.push_back(held.value);
    if (held.isFixnum)
      continue;
    unchecked =
        unchecked ? LLVM::OrOp::create(m, unchecked, held.value) : held.value;
    state.bindings[operand].isFixnum = true;
  }
  if (unchecked)
    m.expect(isFixnum(m, unchecked), otherwise);
  words.resize(2, m.word(0));
  return getArithmetic(op)->onFixnums(m, words[0], words[1], otherwise);
}

/// Converts a fixnum that meets a flonum, where that changes nothing: it must
/// fit, and an exact zero has rules of its own, such as (* 0 x) = 0.
static Value convertFixnum(Machine &m, Value word, bool allowsZero,
                           Block *otherwise) {
  constexpr int64_t limit = abi::makeFixnum(int64_t(1) << 53);
  m.expect(m.compare(Predicate::ult, m.add(word, limit), m.word(2 * limit)),
           otherwise);
  if (!allowsZero)
    m.expect(m.compare(Predicate::ne, word, m.word(0)), otherwise);
  return LLVM::SIToFPOp::create(m, m.getF64Type(),
                                LLVM::AShrOp::create(m, word, m.word(1)));
}

Value FunctionEmitter::emitOnFlonums(Operation *op, Block *otherwise) {
  const Arithmetic &arithmetic = *getArithmetic(op);
  // One operand must really be a flonum, for the result to be one.
  auto isKnown = [&](Value v) { return static_cast<bool>(read(v).flonum); };
  if (llvm::none_of(op->getOperands(), isKnown)) {
    Binding &held =
        state.bindings[*llvm::find_if(op->getOperands(), [&](Value v) {
          return parent.guesses.isFlonum(v);
        })];
    held.flonum = unboxFlonum(m, held.value, otherwise);
    held.isFixnum = false;
  }

  SmallVector<Value, 2> numbers;
  for (Value operand : op->getOperands()) {
    Binding held = read(operand);
    if (held.flonum) {
      numbers.push_back(held.flonum);
      continue;
    }
    Block *exact = m.addBlock(), *done = m.addBlock(m.getF64Type());
    m.jump(done, unboxFlonum(m, held.value, exact));
    m.setInsertionPointToStart(exact);
    m.expect(isFixnum(m, held.value), otherwise);
    m.jump(done, convertFixnum(m, held.value, arithmetic.isTest, otherwise));
    m.setInsertionPointToStart(done);
    numbers.push_back(done->getArgument(0));
  }
  numbers.resize(
      2, LLVM::ConstantOp::create(m, m.getF64Type(), m.getF64FloatAttr(0)));
  return arithmetic.onFlonums(m, numbers[0], numbers[1], otherwise);
}

void FunctionEmitter::boxFlonums(Operation *op, ArrayRef<Value> values) {
  for (Value value : values) {
    if (state.bindings.at(value).value)
      continue;
    reserve(op, 2);
    Binding &held = state.bindings[value];
    held.value = makeObject(m, abi::Kind::Flonum, held.flonum);
  }
}

void FunctionEmitter::boxOperands(Operation *op) {
  if (!parent.guesses.hasFlonums() || isa<BranchOp>(op))
    return;
  // Variables and labels can hold a number as it is.
  if (isa<RefOp, GetOp, SetOp>(op) &&
      plan.isVariable(isa<RefOp>(op) ? op->getResult(0) : op->getOperand(0)))
    return;
  if (isa<ThrowOp>(op) && isLabel(op->getOperand(0)))
    return;

  ClosurePlan::ValueSet needed;
  auto call = dyn_cast<CallOp>(op);
  LambdaOp callee = call ? getKnownCallee(call) : nullptr;
  if (callee && callee.getDirect() && isLabel(call.getContinuation())) {
    for (Value operand : call->getOperands().drop_back())
      plan.expand(operand, needed);
  } else {
    plan.addUses(op, needed);
  }
  boxFlonums(op, needed.getArrayRef());
}
