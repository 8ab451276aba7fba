//===- FastNumbers.cpp - The fast copy's arithmetic -----------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;
using Guess = Language::Guess;

static Words checkFixnums(Registers &r, Operation *op, Block *otherwise) {
  Words words;
  Value unchecked;
  for (Value operand : op->getOperands()) {
    Binding held = r.read(operand);
    words.push_back(held.value);
    if (held.isFixnum)
      continue;
    unchecked =
        unchecked ? LLVM::OrOp::create(r.m, unchecked, held.value) : held.value;
    r.state.bindings[operand].isFixnum = true;
  }
  if (unchecked)
    r.m.expect(r.m.isFixnum(unchecked), otherwise);
  return words;
}

/// Converts a fixnum that meets a flonum, where that changes nothing: it must
/// fit, and an exact zero may have rules of its own, such as 0 × x = 0.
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

static Words unboxFlonums(Registers &r, Operation *op, Guess guess,
                          Block *otherwise) {
  Machine &m = r.m;
  // One operand must really be a flonum, for the result to be one.
  auto isKnown = [&](Value v) { return static_cast<bool>(r.peek(v).flonum); };
  bool converts = guess.flonumOperands == 0;
  if (!converts && llvm::none_of(op->getOperands(), isKnown)) {
    Value operand = op->getOperand(llvm::countr_zero(guess.flonumOperands));
    Binding held = r.read(operand);
    held.flonum = m.unboxFlonum(held.value, otherwise);
    held.isFixnum = false;
    r.state.bindings[operand] = held;
  }

  Words numbers;
  for (Value operand : op->getOperands()) {
    Binding held = r.peek(operand);
    if (held.flonum) {
      numbers.push_back(held.flonum);
      continue;
    }
    Block *exact = m.addBlock(), *done = m.addBlock(m.getF64Type());
    m.jump(done, m.unboxFlonum(held.value, exact));
    m.setInsertionPointToStart(exact);
    m.expect(m.isFixnum(held.value), otherwise);
    m.jump(done, convertFixnum(m, held.value, guess.isPredicate || converts,
                               otherwise));
    m.setInsertionPointToStart(done);
    numbers.push_back(done->getArgument(0));
  }
  return numbers;
}

/// If `result` is a sum or difference whose overflow is the only way to `edge`,
/// has that edge work the operand `lost` out again from the wrapped result. The
/// fast copy can then overwrite that operand, and needs no move.
static void undoOnOverflow(Machine &m, Value result, Value lost, Edge &edge) {
  auto wrapped = result.getDefiningOp<LLVM::ExtractValueOp>();
  Operation *op = wrapped ? wrapped.getContainer().getDefiningOp() : nullptr;
  if (!isa_and_nonnull<LLVM::SAddWithOverflowOp, LLVM::SSubWithOverflowOp>(
          op) ||
      edge.block->getSinglePredecessor() != op->getBlock())
    return;
  bool isSum = isa<LLVM::SAddWithOverflowOp>(op);
  unsigned index = isSum && op->getOperand(1) == lost ? 1 : 0;
  Value other = op->getOperand(1 - index);
  if (op->getOperand(index) != lost || other == lost)
    return;
  OpBuilder::InsertionGuard guard(m);
  m.setInsertionPointToStart(edge.block);
  Value bits = m.clone(*wrapped)->getResult(0);
  Value again = isSum ? LLVM::SubOp::create(m, bits, other).getResult()
                      : LLVM::AddOp::create(m, bits, other).getResult();
  for (Binding &held : llvm::make_second_range(edge.state.bindings))
    if (held.value == lost)
      held.value = again;
}

bool segno::emitGuessed(Registers &r, Labels &labels, Operation *op,
                        Guess guess) {
  for (Value operand : op->getOperands()) {
    if (getDefinition<ClosureOp>(operand))
      return false;
    Number number = r.peek(operand).getNumber();
    if ((number == Number::Unknown && isStatic(operand)) ||
        (number == Number::Flonum && guess.kind == Guess::Fixnums))
      return false;
  }

  for (Value operand : op->getOperands())
    if (!r.peek(operand).flonum)
      r.restore(operand);
  Edge wrongGuess = r.leave(op);
  Block *otherwise = wrongGuess.block = r.m.addBlock();
  Words numbers = guess.kind == Guess::Fixnums
                      ? checkFixnums(r, op, otherwise)
                      : unboxFlonums(r, op, guess, otherwise);
  Value lost;
  if (guess.kind == Guess::Fixnums && !guess.isPredicate)
    for (auto [operand, word] : llvm::zip_equal(op->getOperands(), numbers))
      if (!lost && !isStatic(operand) &&
          !llvm::is_contained(r.liveness.getLive(op->getNextNode()), operand))
        lost = word;
  if (lost) {
    Edge wrongResult = wrongGuess;
    otherwise = wrongResult.block = r.m.addBlock();
    labels.goGeneral(std::exchange(wrongGuess, std::move(wrongResult)), op);
  }
  Value result = r.parent.language->emitGuessed(r.m, op, numbers, otherwise);
  if (lost)
    undoOnOverflow(r.m, result, lost, wrongGuess);
  if (guess.isPredicate || guess.kind == Guess::Fixnums) {
    r.bind(op->getResult(0), result, /*isFixnum=*/!guess.isPredicate);
  } else {
    r.state.bindings[op->getResult(0)] = {nullptr, true, false, result};
    r.hasUnboxed = true;
  }
  labels.goGeneral(std::move(wrongGuess), op);
  return true;
}
