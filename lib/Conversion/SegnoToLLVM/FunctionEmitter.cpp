//===- FunctionEmitter.cpp - Branches, throws and calls -------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Loop.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

namespace {
class TermEmitter {
public:
  explicit TermEmitter(Registers &registers)
      : r(registers), m(r.m), parent(r.parent), labels(r) {}

  void run();

private:
  void emitTerm(Operation *op, bool isLabelled = false);
  /// Returns true if control stays in this function after the terminator.
  bool isLocal(Operation *terminator);
  void boxOperands(Operation *op);
  void emitBranch(BranchOp branch);
  void emitThrow(Value k, ArrayRef<Binding> args);
  void emitUnknownThrow(Value k, const Words &words);
  void emitEnter(EnterOp enter);
  void emitDelimit(DelimitOp delimit);
  void emitNativeCall(Transfer transfer, Value k);
  void jumpToStart();
  Transfer makeCall(CallOp call);
  Transfer makeEnter(EnterOp enter);
  /// Returns a bit for each register in which the terminator passes a root, if
  /// it leaves the last register free.
  std::optional<unsigned> findRootRegisters(Operation *terminator);
  /// Makes the transfer pass through a poll, if one is owed.
  Transfer payPoll(Transfer transfer);

  Registers &r;
  Machine &m;
  ModuleEmitter &parent;
  Labels labels;
  /// Whether the code calls nothing, so that native callers are likely too.
  bool isLeaf = false;
  /// Set while a terminator is emitted that is to poll on its way.
  std::optional<unsigned> owedRoots;
};
} // namespace

void TermEmitter::run() {
  auto stopAtCall = [](Operation *op) {
    return isa<CallOp, EnterOp, DelimitOp, ResumptionOp>(op)
               ? WalkResult::interrupt()
               : WalkResult::advance();
  };
  isLeaf = parent.speculate && !r.code.getKnown() &&
           !r.code->walk(stopAtCall).wasInterrupted();
  if (Loop(parent, r.code))
    jumpToStart();
  else
    emitTerm(&r.code.getBody()->front());
  labels.emitAll(
      [&](Operation *start, bool isLabelled) { emitTerm(start, isLabelled); });
}

void TermEmitter::emitTerm(Operation *op, bool isLabelled) {
  for (; !op->hasTrait<OpTrait::IsTerminator>();
       op = op->getNextNode(), isLabelled = false) {
    m.setLoc(op->getLoc());
    r.current = op;
    if (Language::Guess guess = parent.getGuess(op);
        guess.kind && !isLabelled) {
      // The fast copy can come in here, so the general one needs a label.
      if (r.state.isGeneral || !emitGuessed(r, labels, op, guess))
        return labels.goGeneral(op);
      continue;
    }
    boxOperands(op);
    emitOperation(r, op);
  }
  m.setLoc(op->getLoc());
  r.current = op;
  owedRoots.reset();
  if (!isLocal(op)) {
    boxOperands(op);
    if (r.state.budget == PollOwed && !(owedRoots = findRootRegisters(op)))
      r.reserve(op, 0);
  }
  llvm::TypeSwitch<Operation *>(op)
      .Case([&](ThrowOp jump) {
        emitThrow(jump.getContinuation(), r.readAll(jump.getArgs()));
      })
      .Case([&](CallOp call) { m.tailCall(payPoll(makeCall(call))); })
      .Case([&](EnterOp enter) { emitEnter(enter); })
      .Case([&](DelimitOp delimit) { emitDelimit(delimit); })
      .Case([&](BranchOp branch) { emitBranch(branch); })
      .Default([&](Operation *) { m.unreachable(); });
}

bool TermEmitter::isLocal(Operation *terminator) {
  if (auto jump = dyn_cast<ThrowOp>(terminator))
    return getLabel(jump.getContinuation());
  return isa<BranchOp, UnreachableOp>(terminator) ||
         r.liveness.isSelfJump(terminator);
}

void TermEmitter::boxOperands(Operation *op) {
  // Variables and labels can hold a number as it is.
  if (!r.hasUnboxed ||
      (isa<ContOp, LetRecOp>(op) && op->getNumResults() != 0 &&
       getLabel(op->getResult(0))) ||
      (isa<RefOp, GetOp, SetOp>(op) &&
       r.liveness.isVariable(isa<RefOp>(op) ? op->getResult(0)
                                            : op->getOperand(0))))
    return;
  op->walk([&](Operation *user) {
    for (Value operand : user->getOperands())
      r.box(operand, op);
  });
}

void TermEmitter::emitBranch(BranchOp branch) {
  Operation *yes = &branch.getThenRegion().front().front();
  Operation *no = &branch.getElseRegion().front().front();
  Edge taken = r.leave(yes), untaken = r.leave(no);
  taken.block = m.addBlock();
  untaken.block = m.addBlock();
  m.branch(r.read(branch.getCondition()).value, taken.block, untaken.block);
  if (parent.language) {
    Value tested = parent.language->getTestedFixnum(branch.getCondition());
    if (tested && taken.state.bindings.lookup(tested).value)
      taken.state.bindings[tested].isFixnum = true;
  }

  r.resume(std::move(taken));
  emitTerm(yes);
  r.resume(std::move(untaken));
  emitTerm(no);
}

/// Only the closure is live at a jump to the start of boxed code. A join may
/// have dropped its captures by then, and a collection may have moved them.
void TermEmitter::jumpToStart() {
  if (Value self = r.code.getSelf()) {
    auto before = r.state.bindings;
    r.loadCaptures(r.read(self).value);
    for (Value capture : r.code.getCaptures())
      if (auto held = before.find(capture);
          held != before.end() && !held->second.isRoot()) {
        held->second.slot = 0;
        r.state.bindings[capture] = held->second;
      }
  }
  labels.jumpToBody(r.code);
}

void TermEmitter::emitUnknownThrow(Value k, const Words &words) {
  Value closure = r.read(k).value;
  if (isLeaf && !owedRoots && k == r.code.getContinuation()) {
    Block *native = m.addBlock(), *other = m.addBlock();
    m.branch(m.compare(Machine::Predicate::eq, closure, parent.getIdentity(m)),
             native, other);
    m.setInsertionPointToStart(native);
    m.returnWords(words);
    m.setInsertionPointToStart(other);
  }
  m.tailCall(payPoll(m.makeThrow(closure, words)));
}

void TermEmitter::emitThrow(Value k, ArrayRef<Binding> args) {
  if (isIdentity(k) && !owedRoots)
    return m.returnWords(r.toWords(args));
  ContOp label = getLabel(k);
  if (!label)
    return emitUnknownThrow(k, r.toWords(args));
  for (auto [parameter, arg] :
       llvm::zip_equal(label.getBody()->getArguments(), args))
    r.state.bindings[parameter] = arg;
  labels.jumpToBody(label);
}

/// Returns the operands that become the code's parameters and continuation.
static ValueRange getPassed(EnterOp enter) {
  return enter->getOperands()
      .drop_front(1 + enter.getEnvironment().size())
      .drop_back(enter.getTarget().getDirect());
}

/// Returns the code's parameters and continuation.
static ValueRange getReceived(CodeOp code) {
  return code.getBody()->getArguments().drop_front(code.getCaptureCount() +
                                                   code.getBoxed());
}

Transfer segno::makeKnownCall(Registers &r, CodeOp code, Words arguments,
                              ValueRange environment) {
  arguments.append(r.toWords(r.readAll(environment)));
  return {r.parent.getWorker(code), nullptr,
          r.m.pass(arguments, Machine::registerWords)};
}

Transfer TermEmitter::makeEnter(EnterOp enter) {
  CodeOp code = enter.getTarget();
  Words words = r.toWords(r.readAll(getPassed(enter)));
  // A fault in code with no place of its own is reported at this call.
  if (!code.isContinuation() && !StaticData::hasSite(code.getLoc()))
    parent.storeSite(m, enter.getLoc());
  return makeKnownCall(r, code, words, enter.getEnvironment());
}

void TermEmitter::emitEnter(EnterOp enter) {
  if (r.liveness.isSelfJump(enter)) {
    SmallVector<Binding> args = r.readAll(getPassed(enter));
    for (auto [parameter, arg] : llvm::zip_equal(getReceived(r.code), args))
      r.state.bindings[parameter] = arg;
    return jumpToStart();
  }
  if (enter.getTarget().getDirect())
    return emitNativeCall(makeEnter(enter), enter.getContinuation());
  m.tailCall(payPoll(makeEnter(enter)));
}

Transfer TermEmitter::makeCall(CallOp call) {
  Value k = r.read(call.getContinuation()).value;
  Words words = r.toWords(r.readAll(call.getArgs()));
  Value callee = r.read(call.getCallee()).value;
  bool isDynamic = isa<AnyType>(call.getCallee().getType());
  if (isDynamic)
    m.expect(m.isProcedure(callee), [&] {
      parent.setSite(m, call.getLoc());
      m.callRuntime(parent.calls.failNotProcedure, callee, nullptr);
      m.unreachable();
    });

  Value count;
  if (call.getSpread()) {
    Value list = words.pop_back_val();
    m.pass(words, 0);
    parent.setSite(m, call.getLoc());
    count =
        m.callRuntime(parent.calls.spread, {list, m.word(words.size())}, m.i64);
    words.clear();
    for (unsigned index : llvm::seq(Machine::procedureRegisterWords))
      words.push_back(m.receive({}, index));
  } else if (isDynamic) {
    count = m.word(words.size());
  } else {
    count = m.word(words.size() <= 1 ? 1 : Machine::typedCount);
  }
  // Only a wrong number of arguments is reported at the call.
  if (isDynamic) {
    Value site =
        parent.data.getSiteNumber(m, parent.data.getSite(call.getLoc()));
    count = m.createOrFold<LLVM::OrOp>(
        count,
        m.createOrFold<LLVM::ShlOp>(m.createOrFold<LLVM::ZExtOp>(m.i64, site),
                                    m.word(Machine::siteShift)));
  }
  // Under the identity, to call a continuation with one word is to throw to it.
  bool isThrow = words.size() == 1 && !call.getSpread() &&
                 isIdentity(call.getContinuation());
  Value code = m.loadCode(callee, isThrow ? offsetof(abi::Descriptor, resume)
                                          : offsetof(abi::Descriptor, call));
  Transfer transfer{nullptr, code, {callee, k, count}};
  transfer.registers.append(m.pass(words, Machine::procedureRegisterWords));
  return transfer;
}

std::optional<unsigned> TermEmitter::findRootRegisters(Operation *terminator) {
  Operation *jump = terminator;
  if (auto delimit = dyn_cast<DelimitOp>(terminator))
    jump = &delimit.getBody()->front();
  unsigned roots = 0, next = 0;
  auto fitBelow = [&](unsigned end, ValueRange values) {
    return llvm::all_of(values, [&](Value value) {
      roots |= unsigned(isManaged(value.getType())) << next;
      return (next += parent.countWordsOf(value)) <= end;
    });
  };
  constexpr unsigned last = Machine::registerWords - 1;
  bool fit = false;
  if (auto enter = dyn_cast<EnterOp>(jump)) {
    fit = fitBelow(last, getPassed(enter)) &&
          fitBelow(last, enter.getEnvironment());
  } else if (auto call = dyn_cast<CallOp>(jump)) {
    roots = 1 << Machine::Self | 1 << Machine::Continuation;
    next = Machine::FirstArgument;
    fit = !call.getSpread() && fitBelow(last, call.getArgs());
  } else if (auto exit = dyn_cast<ThrowOp>(terminator)) {
    roots = 1 << Machine::Self;
    next = Machine::FirstArgument;
    fit = fitBelow(Machine::FirstArgument + 1, exit.getArgs());
  }
  return fit ? std::optional(roots) : std::nullopt;
}

Transfer TermEmitter::payPoll(Transfer transfer) {
  if (!owedRoots)
    return transfer;
  transfer.registers.resize(Machine::registerWords);
  transfer.registers.back() = m.toWord(
      transfer.code ? transfer.code : m.addressOf(transfer.function.getName()));
  return {parent.getPoller(*owedRoots), nullptr, std::move(transfer.registers)};
}

void TermEmitter::emitDelimit(DelimitOp delimit) {
  Value k = delimit.getContinuation();
  Operation *inner = &delimit.getBody()->front();
  m.setLoc(inner->getLoc());
  if (auto call = dyn_cast<CallOp>(inner))
    return emitNativeCall(makeCall(call), k);
  if (auto enter = dyn_cast<EnterOp>(inner))
    return emitNativeCall(makeEnter(enter), k);

  auto jump = cast<ThrowOp>(inner);
  Value j = jump.getContinuation();
  SmallVector<Binding> args = r.readAll(jump.getArgs());
  if (!isIdentity(j))
    return emitNativeCall(m.makeThrow(r.read(j).value, r.toWords(args)), k);
  // An answer of the wrong type stands behind a check that has failed.
  if (j.getType() != k.getType())
    return m.unreachable();
  emitThrow(k, args);
}

void TermEmitter::emitNativeCall(Transfer transfer, Value k) {
  transfer = payPoll(std::move(transfer));
  if (isIdentity(k))
    return m.tailCall(transfer);
  ContOp label = getLabel(k);
  if (!label)
    return callAndThrow(parent, m, transfer, r.read(k).value,
                        r.current->getLoc());

  ArrayRef<Value> needs = r.liveness.getNeeds(label);
  Waiting waiting = r.getWaiting(r.current->getLoc(), needs);
  Value answer = m.call(transfer, {}, r.save(needs), waiting);
  r.state.budget = PollDue;
  unsigned next = 0;
  r.bindWords(label.getBody()->getArguments(),
              [&] { return m.receive(answer, next++); });
  labels.jumpToBody(label);
}

void segno::emitBody(Registers &r) { TermEmitter(r).run(); }

void segno::emitWorker(Registers &r) {
  auto registers = llvm::map_to_vector(
      llvm::seq(Machine::registerWords),
      [&](unsigned index) { return r.m.getRegister(index); });
  unsigned next = 0;
  auto nextWord = [&] { return r.m.receive(registers, next++); };
  r.bindWords(getReceived(r.code), nextWord);
  if (r.code.getBoxed())
    r.loadCaptures(nextWord());
  else
    r.bindWords(r.code.getCaptures(), nextWord);

  // Code that runs seldom, as that which only C calls does, had better be small
  // outside its loops.
  r.state.isGeneral |=
      r.liveness.runsSeldom(r.code) ||
      (r.code.getKnown() &&
       llvm::none_of(r.code->getUsers(), llvm::IsaPred<EnterOp>));
  emitBody(r);
}
