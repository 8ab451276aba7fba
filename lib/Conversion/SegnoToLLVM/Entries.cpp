//===- Entries.cpp - The way in for callers that know no code -------------===//
//
// A closure's descriptor names its entry, which checks the number of arguments,
// gathers a rest list, and unpacks the captures. If the code has a worker, the
// entry then calls it. Otherwise the body follows in the entry itself.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;

namespace {
class EntryEmitter {
public:
  explicit EntryEmitter(Registers &registers)
      : r(registers), m(r.m), parent(r.parent), code(r.code),
        closure(m.getRegister(Machine::Self)),
        k(m.getRegister(Machine::Continuation)) {}

  void run();

private:
  void tryExactCopies();
  void reenterUnderIdentity();
  void checkCount(Value count, size_t required);
  void receiveArguments();
  void receiveRest(Value count);

  Registers &r;
  Machine &m;
  ModuleEmitter &parent;
  CodeOp code;
  Value closure, k;
};
} // namespace

void EntryEmitter::tryExactCopies() {
  for (CodeOp copy : parent.exactCopies.lookup(code)) {
    Block *fits = m.addBlock(), *other = m.addBlock();
    Value count = m.mask(m.getRegister(Machine::Count), UINT32_MAX);
    m.branch(m.equals(count, copy.getParameters().size()), fits, other);
    Registers own(parent, copy, cast<LLVM::LLVMFuncOp>(fits->getParentOp()));
    own.m.setInsertionPointToStart(fits);
    EntryEmitter(own).run();
    m.setInsertionPointToStart(other);
  }
}

/// A direct body returns to its caller. Given any other continuation than the
/// identity, its entry calls itself, and then throws.
void EntryEmitter::reenterUnderIdentity() {
  Value identity = parent.getIdentity(m);
  Block *other = m.addBlock(), *body = m.addBlock();
  m.branch(m.compare(Predicate::eq, k, identity), body, other);
  m.setInsertionPointToStart(other);
  Transfer again{cast<LLVM::LLVMFuncOp>(body->getParentOp()), nullptr, {}};
  for (unsigned index : llvm::seq(Machine::registerWords))
    again.registers.push_back(m.getRegister(index));
  again.registers[Machine::Continuation] = identity;
  Value hp = m.hp, moved = k,
        answer =
            m.call(again, moved, 0, parent.getWaiting(m, m.getUnknownLoc(), k));
  m.tailCall(m.makeThrow(moved, answer));
  m.setInsertionPointToStart(body);
  m.hp = hp;
}

void EntryEmitter::checkCount(Value count, size_t required) {
  auto number = [&](uint64_t n) -> Value {
    return LLVM::ConstantOp::create(m, m.i32, static_cast<int64_t>(n));
  };
  auto keepCallersSite = [&] {
    Value site = LLVM::TruncOp::create(
        m, m.i32,
        LLVM::LShrOp::create(m, m.getRegister(Machine::Count),
                             m.word(Machine::siteShift)));
    Value current = m.global("segno_site", m.i32);
    m.store(m.select(m.compare(Predicate::eq, site, number(0)),
                     m.load(current, 0, m.i32), site),
            current);
  };
  if (!StaticData::hasSite(code.getLoc()))
    keepCallersSite();
  m.expect(
      m.compare(code.getRest() ? Predicate::uge : Predicate::eq, count,
                number(required)),
      [&] {
        keepCallersSite();
        if (parent.isTraced)
          m.noteFault();
        if (parent.usesFrames)
          m.saveHeapPointer();
        Value label = parent.data.getString(m, parent.language->getLabel(code));
        m.callRuntime(parent.calls.failArity,
                      {label, number(required), number(code.getRest()), count},
                      nullptr);
        m.unreachable();
      });
}

void EntryEmitter::receiveArguments() {
  ValueRange required = code.getParameters().drop_back(code.getRest());
  Value count = LLVM::TruncOp::create(m, m.i32, m.getRegister(Machine::Count));
  if (isa<AnyType>(code.getClosureType()))
    checkCount(count, required.size());

  Words registers;
  for (unsigned index : llvm::seq(Machine::procedureRegisterWords))
    registers.push_back(m.getRegister(Machine::FirstArgument + index));
  unsigned next = 0;
  r.bindWords(required, [&] { return m.receive(registers, next++); });
  if (code.getRest())
    receiveRest(LLVM::ZExtOp::create(m, m.i64, count));
  if (code.getContinuation())
    r.bind(code.getContinuation(), k);
}

void EntryEmitter::receiveRest(Value count) {
  unsigned first = code.getParameters().size() - 1;
  Block *done = m.addBlock({m.i64, m.ptr});
  unsigned last = std::min(first + Machine::inlineRestLength,
                           std::max(first, Machine::procedureRegisterWords));
  Value hp = m.hp;
  for (unsigned end = first; end <= last; ++end) {
    Block *fits = m.addBlock(), *longer = m.addBlock();
    m.branch(m.equals(count, end), fits, longer);
    m.setInsertionPointToStart(fits);
    Value list = m.word(parent.calls.emptyList);
    for (unsigned index : llvm::reverse(llvm::seq(first, end)))
      list = m.makePair(m.getRegister(Machine::FirstArgument + index), list);
    m.jump(done, {list, std::exchange(m.hp, hp)});
    m.setInsertionPointToStart(longer);
  }
  m.spillArguments();
  m.jump(done,
         {m.callRuntime(parent.calls.gatherList, {m.word(first), count}, m.i64),
          hp});
  m.setInsertionPointToStart(done);
  r.bind(code.getParameters().back(), done->getArgument(0));
  m.hp = done->getArgument(1);

  Words roots = r.toWords(r.readAll(code.getParameters()));
  roots.append({k, closure});
  m.poll(roots);
  closure = roots.pop_back_val();
  k = roots.pop_back_val();
  for (auto [parameter, root] : llvm::zip_equal(code.getParameters(), roots))
    r.bind(parameter, root);
}

/// Returns true if `segno.enter` or C runs the code, so that it has a worker.
static bool hasWorker(CodeOp code) {
  return llvm::any_of(code->getUsers(), [](Operation *user) {
    return isa<EnterOp>(user) ||
           llvm::any_of(user->getUsers(), [](Operation *entry) {
             return isa<ExportOp>(entry) && !isControl(entry);
           });
  });
}

void EntryEmitter::run() {
  tryExactCopies();
  bool holdsBody = !hasWorker(code);
  if (code.getDirect() && holdsBody)
    reenterUnderIdentity();
  if (code.isContinuation()) {
    unsigned next = 0;
    r.bindWords(code.getParameters(), [&] {
      return m.receive(m.getRegister(Machine::FirstArgument), next++);
    });
  } else {
    receiveArguments();
  }

  if (holdsBody || !code.getBoxed())
    r.loadCaptures(closure);
  else
    r.bind(code.getSelf(), closure);
  if (holdsBody)
    return emitBody(r);

  Words arguments = r.toWords(r.readAll(code.getParameters()));
  if (code.getContinuation())
    arguments.push_back(k);
  Transfer transfer = makeKnownCall(r, code, arguments, code.getEnvironment());
  if (code.getDirect())
    callAndThrow(parent, m, transfer, k, m.getUnknownLoc());
  else
    m.tailCall(transfer);
}

void segno::emitEntry(Registers &r) { EntryEmitter(r).run(); }
