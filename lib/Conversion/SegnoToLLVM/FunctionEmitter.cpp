//===- FunctionEmitter.cpp - Values, closures and terms -------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Primitives.h"
#include "Conversion/SegnoToLLVM/Speculation.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

static constexpr int64_t wordBytes = sizeof(abi::Value);
static constexpr int64_t firstFieldOffset = wordBytes - abi::ClosureTag;

FunctionEmitter::FunctionEmitter(ModuleEmitter &parent,
                                 const Abstraction &abstraction,
                                 LLVM::LLVMFuncOp function)
    : parent(parent), plan(parent.plan), self(abstraction),
      m(parent.symbols, function.getLoc()) {
  m.enter(function);
  state.isGeneral = !parent.speculate;
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

FunctionEmitter::Binding FunctionEmitter::read(Value value) {
  if (isIdentity(value))
    return {parent.getIdentity(m), true};
  const Abstraction *abstraction = plan.lookup(value);
  if (abstraction && abstraction->representation != Representation::Closure) {
    if (abstraction->captures.empty())
      return {parent.getStaticClosure(m, *abstraction), true};
    Value closure = allocateClosure(*abstraction);
    fillClosure(*abstraction, closure);
    return {closure, true};
  }
  if (!isStatic(value))
    return state.bindings.at(getCanonical(value));

  Operation *op = value.getDefiningOp();
  if (auto constant = dyn_cast<scheme::ConstantOp>(op)) {
    std::optional<abi::Value> word =
        parent.data.getImmediate(constant.getValue());
    Binding literal{parent.data.getLiteral(m, constant.getValue()), true,
                    word && (*word & 1) == 0};
    if (auto number = dyn_cast<FloatAttr>(constant.getValue()))
      literal.flonum = LLVM::ConstantOp::create(m, number.getType(), number);
    return literal;
  }
  if (!op->hasTrait<OpTrait::ConstantLike>()) {
    op->emitOpError("stands in the module, so cannot be used as a value here");
    parent.hadError = true;
    return {m.word(0)};
  }
  return {m.castTo(parent.convert(value.getType(), op->getLoc()),
                   m.clone(*op)->getResult(0))};
}

void FunctionEmitter::bind(Value value, Value held, bool isFixnum) {
  state.bindings[value] = {held, isManaged(value.getType()), isFixnum};
}

void FunctionEmitter::bindWords(ValueRange values,
                                function_ref<Value()> nextWord) {
  for (Value value : values)
    bind(value,
         assembleWords(m, parent.convert(value.getType(), value.getLoc()),
                       nextWord));
}

FunctionEmitter::Words FunctionEmitter::toWords(ArrayRef<Binding> bindings) {
  Words words;
  for (const Binding &binding : bindings) {
    Type type = binding.value.getType();
    appendWords(m, m.castTo(parent.convert(type, m.getLoc()), binding.value),
                words);
  }
  return words;
}

FunctionEmitter::Words FunctionEmitter::toWords(ValueRange values) {
  return toWords(
      llvm::map_to_vector(values, [&](Value value) { return read(value); }));
}

void FunctionEmitter::withRoots(
    ArrayRef<Value> live, function_ref<void(MutableArrayRef<Value>)> action) {
  auto moving = llvm::filter_to_vector(
      live, [&](Value value) { return state.bindings.at(value).isRoot(); });
  Words roots = toWords(llvm::map_to_vector(
      moving, [&](Value value) { return state.bindings.at(value); }));
  action(roots);
  for (auto [value, root] : llvm::zip_equal(moving, roots))
    state.bindings[value].value = root;
}

void FunctionEmitter::reserve(Operation *op, unsigned words) {
  // The runtime allocates a larger object, and that takes none of the budget.
  int needed = static_cast<int>(std::min(words, Machine::budgetWords));
  if (state.budget < needed) {
    withRoots(plan.getLive(op), [&](auto roots) { m.poll(roots); });
    state.budget = Machine::budgetWords;
  }
  state.budget -= needed;
}

//===----------------------------------------------------------------------===//
// Closures
//===----------------------------------------------------------------------===//

unsigned FunctionEmitter::countWordsToRead(ValueRange values) {
  unsigned words = 0;
  for (Value value : values) {
    const Abstraction *made = plan.lookup(value);
    if (made && made->representation == Representation::Lifted &&
        !made->captures.empty())
      words += 1 + parent.countWordsOf(made->captures);
  }
  return words;
}

Value FunctionEmitter::allocateClosure(const Abstraction &abstraction) {
  Value address = m.allocate(1 + parent.countWordsOf(abstraction.captures));
  m.store(parent.getHeader(m, abstraction), address);
  return m.toWord(m.offset(address, abi::ClosureTag));
}

void FunctionEmitter::fillClosure(const Abstraction &abstraction,
                                  Value closure) {
  int64_t offset = firstFieldOffset;
  for (Value word : toWords(abstraction.captures))
    m.store(word, closure, std::exchange(offset, offset + wordBytes));
}

void FunctionEmitter::loadCaptures(Value closure) {
  bind(self.op->getResult(0), closure);
  int64_t offset = firstFieldOffset;
  bindWords(self.captures, [&] {
    return m.load(closure, std::exchange(offset, offset + wordBytes));
  });
}

/// Only the closure is live at a jump to its own start. A join may have dropped
/// its captures by then, and a collection may have moved them.
void FunctionEmitter::reloadCaptures() {
  auto before = state.bindings;
  loadCaptures(read(self.op->getResult(0)).value);
  for (Value capture : self.captures)
    if (auto held = before.find(capture);
        held != before.end() && !held->second.isRoot())
      state.bindings[capture] = held->second;
}

/// Makes the closures that a lambda, continuation or letrec defines.
void FunctionEmitter::emitClosures(Operation *op) {
  SmallVector<const Abstraction *> closures;
  unsigned words = 0;
  auto add = [&](Operation &member) {
    const Abstraction &abstraction = plan.get(&member);
    if (abstraction.representation != Representation::Closure)
      return;
    closures.push_back(&abstraction);
    words += 1 + parent.countWordsOf(abstraction.captures);
  };
  if (auto letrec = dyn_cast<LetRecOp>(op))
    llvm::for_each(letrec.getBody()->without_terminator(), add);
  else
    add(*op);
  if (closures.empty())
    return;

  reserve(op, words);
  // No poll can come between the members, so a large group is one allocation.
  Value nursery = m.hp;
  if (words > Machine::budgetWords)
    m.hp = m.allocate(words);
  for (const Abstraction *closure : closures)
    bind(closure->op->getResult(0), allocateClosure(*closure));
  if (words > Machine::budgetWords)
    m.hp = nursery;
  for (const Abstraction *closure : closures)
    fillClosure(*closure, read(closure->op->getResult(0)).value);
}

//===----------------------------------------------------------------------===//
// Terms
//===----------------------------------------------------------------------===//

void FunctionEmitter::emitWorker() {
  auto registers =
      llvm::map_to_vector(llvm::seq(Machine::registerWords),
                          [&](unsigned index) { return m.getRegister(index); });
  unsigned next = 0;
  auto nextWord = [&] { return m.receive(registers, next++); };
  bindWords(self.getParameters(), nextWord);
  if (self.representation == Representation::Closure)
    loadCaptures(nextWord());
  else
    bindWords(self.captures, nextWord);

  // An entry point runs once, so outside its loops it had better be small.
  auto isExported = llvm::all_of(self.op->getUsers(), llvm::IsaPred<ExportOp>);
  state.isGeneral |= isExported && isa<LambdaOp>(self.op);
  emitBody();
}

void FunctionEmitter::emitBody() {
  if (Loop(plan, parent.guesses, self))
    jumpToBody(self, llvm::map_to_vector(self.getParameters(),
                                         [&](Value v) { return read(v); }));
  else
    emitTerm(&self.getBody().front());
  emitLabels();
}

void FunctionEmitter::emitTerm(Operation *op, bool isLabelled) {
  for (; !op->hasTrait<OpTrait::IsTerminator>();
       op = op->getNextNode(), isLabelled = false) {
    m.setLoc(op->getLoc());
    if (parent.speculate && parent.guesses.getOperands(op) != Number::Unknown &&
        !isLabelled) {
      // The fast copy can come in here, so the general one needs a label.
      if (state.isGeneral || !emitArithmetic(op))
        return jumpTo(getLabel(op, /*isGeneral=*/true));
      continue;
    }
    boxOperands(op);
    if (isa<LambdaOp, ContOp, LetRecOp>(op))
      emitClosures(op);
    else if (op->getNumResults() != 1 || !isStatic(op->getResult(0)))
      emitOperation(op);
  }
  m.setLoc(op->getLoc());
  boxOperands(op);
  if (state.budget == PollOwed && !isa<BranchOp, UnreachableOp>(op) &&
      !(isa<ThrowOp>(op) && isLabel(op->getOperand(0))))
    reserve(op, 0);
  llvm::TypeSwitch<Operation *>(op)
      .Case([&](ThrowOp jump) {
        emitThrow(jump.getContinuation(),
                  llvm::map_to_vector(jump.getArgs(),
                                      [&](Value arg) { return read(arg); }));
      })
      .Case([&](CallOp call) { emitCall(call); })
      .Case([&](DelimitOp delimit) { emitDelimit(delimit); })
      .Case([&](BranchOp branch) { emitBranch(branch); })
      .Default([&](Operation *) { m.unreachable(); });
}

/// Returns the value that is a fixnum if `condition` holds, or null.
static Value getTestedFixnum(Value condition) {
  auto truth = condition.getDefiningOp<scheme::TruthOp>();
  auto test =
      truth ? truth.getValue().getDefiningOp<scheme::PrimitiveOp>() : nullptr;
  return test && test.getName() == "fixnum?" ? test.getArgs()[0] : nullptr;
}

void FunctionEmitter::emitBranch(BranchOp branch) {
  Operation *yes = &branch.getThenRegion().front().front();
  Operation *no = &branch.getElseRegion().front().front();
  Edge taken = leave(yes), untaken = leave(no);
  taken.block = m.addBlock();
  untaken.block = m.addBlock();
  m.branch(read(branch.getCondition()).value, taken.block, untaken.block);
  if (Value tested = getTestedFixnum(branch.getCondition());
      tested && taken.state.bindings.contains(tested))
    taken.state.bindings[tested].isFixnum = true;

  resume(std::move(taken));
  emitTerm(yes);
  resume(std::move(untaken));
  emitTerm(no);
}
