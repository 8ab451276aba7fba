//===- Transfers.cpp - Throws, calls and entries --------------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Primitives.h"
#include "Conversion/SegnoToLLVM/Words.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;

FunctionEmitter::Words
FunctionEmitter::getEnvironment(const Abstraction &target) {
  if (target.representation == Representation::Closure)
    return {state.bindings.at(target.op->getResult(0)).value};
  return toWords(target.captures);
}

Transfer FunctionEmitter::makeKnownCall(const Abstraction &target,
                                        Words words) {
  words.append(getEnvironment(target));
  return {parent.getWorker(target), nullptr,
          m.pass(words, Machine::registerWords)};
}

/// `k` is the word to pass as the continuation, if the callee takes one.
Transfer FunctionEmitter::makeCall(CallOp call, Value k) {
  uint32_t site = parent.data.getSite(call.getLoc());
  Words words = toWords(call.getArgs());
  if (LambdaOp callee = getKnownCallee(call)) {
    if (parent.data.getSite(callee.getLoc()) == 0)
      m.setSite(site);
    if (!callee.getDirect())
      words.push_back(k);
    return makeKnownCall(plan.get(callee), words);
  }

  Value callee = read(call.getCallee()).value;
  bool isDynamic = isa<AnyType>(call.getCallee().getType());
  if (isDynamic)
    m.expect(hasTag(m, callee, abi::ClosureTag), [&] {
      m.setSite(site);
      m.callRuntime("segno_fail_not_procedure", callee, nullptr);
      m.unreachable();
    });

  Value count;
  if (call.getSpread()) {
    Value list = words.pop_back_val();
    m.pass(words, 0);
    m.setSite(site);
    count = m.callRuntime("segno_spread", {list, m.word(words.size())}, m.i64);
    words.clear();
    for (unsigned index : llvm::seq(Machine::procedureRegisterWords))
      words.push_back(m.receive({}, index));
  } else if (isDynamic) {
    count = m.word(words.size());
  } else {
    count = m.word(words.size() <= 1 ? 1 : Machine::typedCount);
  }
  Transfer transfer{
      nullptr,
      m.loadCode(callee, offsetof(abi::Descriptor, call)),
      {callee, k, m.add(count, int64_t(site) << Machine::siteShift)}};
  transfer.registers.append(m.pass(words, Machine::procedureRegisterWords));
  return transfer;
}

bool FunctionEmitter::isLabel(Value k) {
  const Abstraction *target = plan.lookup(k);
  return target &&
         (target == &self || target->representation == Representation::Block);
}

void FunctionEmitter::emitThrow(Value k, ArrayRef<Binding> args) {
  if (isIdentity(k))
    return m.returnWords(toWords(args));
  const Abstraction *target = plan.lookup(k);
  if (!target)
    return m.tailCall(m.makeThrow(read(k).value, toWords(args)));
  if (isLabel(k))
    return jumpToBody(*target, args);
  m.tailCall(makeKnownCall(*target, toWords(args)));
}

void FunctionEmitter::emitCall(CallOp call) {
  LambdaOp callee = getKnownCallee(call);
  Value k = call.getContinuation();
  bool isDirect = callee && callee.getDirect();
  if (isDirect && !isIdentity(k))
    return emitNativeCall(makeCall(call, nullptr), k);

  if (unsigned words = countWordsToRead(k))
    reserve(call, words);
  if (callee == self.op)
    return jumpToBody(
        self,
        llvm::map_to_vector(call.getOperands().drop_front().drop_back(isDirect),
                            [&](Value arg) { return read(arg); }));
  m.tailCall(makeCall(call, isDirect ? nullptr : read(k).value));
}

void FunctionEmitter::emitDelimit(DelimitOp delimit) {
  Value k = delimit.getContinuation();
  Operation *jump = getDelimitedJump(delimit);
  if (!jump)
    return emitNativeCall(makeKnownCall(plan.get(delimit), {}), k);

  m.setLoc(jump->getLoc());
  if (auto call = dyn_cast<CallOp>(jump)) {
    Value inner = call.getContinuation();
    if (unsigned words = countWordsToRead(inner))
      reserve(delimit, words);
    return emitNativeCall(makeCall(call, read(inner).value), k);
  }

  auto resumed = cast<ThrowOp>(jump);
  Value j = resumed.getContinuation();
  auto args = llvm::map_to_vector(resumed.getArgs(),
                                  [&](Value arg) { return read(arg); });
  // An answer of the wrong type stands behind a check that has failed.
  if (isIdentity(j) && j.getType() != k.getType())
    return m.unreachable();
  if (isIdentity(j))
    return emitThrow(k, args);
  const Abstraction *target = plan.lookup(j);
  emitNativeCall(target ? makeKnownCall(*target, toWords(args))
                        : m.makeThrow(read(j).value, toWords(args)),
                 k);
}

void FunctionEmitter::emitNativeCall(const Transfer &transfer, Value k) {
  if (isIdentity(k))
    return m.tailCall(transfer);
  const Abstraction *target = plan.lookup(k);
  if (!target)
    return callAndThrow(m, transfer, read(k).value, parent.getIdentity(m));

  Value closure = getCanonical(k), answer;
  withRoots(target->representation == Representation::Closure
                ? ArrayRef(closure)
                : ArrayRef(target->captures),
            [&](auto roots) { answer = m.call(transfer, roots); });
  state.budget = PollDue;
  SmallVector<Binding> results;
  unsigned next = 0;
  for (Type type : cast<ContType>(k.getType()).getInputs())
    results.push_back({assembleWords(m, parent.convert(type, k.getLoc()),
                                     [&] { return m.receive(answer, next++); }),
                       isManaged(type)});
  emitThrow(k, results);
}

//===----------------------------------------------------------------------===//
// Entries
//===----------------------------------------------------------------------===//

/// Checks the count, and binds the parameters and the continuation.
void FunctionEmitter::receiveArguments(LambdaOp lambda) {
  ValueRange required = lambda.getParameters().drop_back(lambda.getRest());
  Value countAndSite = m.getRegister(Machine::Count);
  Value count = LLVM::TruncOp::create(m, m.i32, countAndSite);
  auto number = [&](uint64_t n) -> Value {
    return LLVM::ConstantOp::create(m, m.i32, static_cast<int64_t>(n));
  };
  auto keepCallersSite = [&] {
    Value site = LLVM::TruncOp::create(
        m, m.i32,
        LLVM::LShrOp::create(m, countAndSite, m.word(Machine::siteShift)));
    Value current = m.global("segno_site", m.i32);
    m.store(m.select(m.compare(Predicate::eq, site, number(0)),
                     m.load(current, 0, m.i32), site),
            current);
  };
  if (isa<AnyType>(lambda.getType())) {
    if (parent.data.getSite(lambda.getLoc()) == 0)
      keepCallersSite();
    m.expect(m.compare(lambda.getRest() ? Predicate::uge : Predicate::eq, count,
                       number(required.size())),
             [&] {
               keepCallersSite();
               m.callRuntime("segno_fail_arity",
                             {parent.data.getString(m, lambda.getNameAttr()),
                              number(required.size()), number(lambda.getRest()),
                              count},
                             nullptr);
               m.unreachable();
             });
  }

  Words registers;
  for (unsigned index : llvm::seq(Machine::procedureRegisterWords))
    registers.push_back(m.getRegister(Machine::FirstArgument + index));
  unsigned next = 0;
  bindWords(required, [&] { return m.receive(registers, next++); });
  bind(lambda.getContinuation(), m.getRegister(Machine::Continuation));
  if (lambda.getRest())
    receiveRest(lambda, LLVM::ZExtOp::create(m, m.i64, count));
}

void FunctionEmitter::receiveRest(LambdaOp lambda, Value count) {
  unsigned first = lambda.getParameters().size() - 1;
  Block *done = m.addBlock({m.i64, m.ptr});
  unsigned last = std::min(first + Machine::inlineRestLength,
                           std::max(first, Machine::procedureRegisterWords));
  Value hp = m.hp;
  for (unsigned end = first; end <= last; ++end) {
    Block *fits = m.addBlock(), *longer = m.addBlock();
    m.branch(m.equals(count, end), fits, longer);
    m.setInsertionPointToStart(fits);
    Value list = m.word(abi::nullValue);
    for (unsigned index : llvm::reverse(llvm::seq(first, end)))
      list = makePair(m, m.getRegister(Machine::FirstArgument + index), list);
    m.jump(done, {list, std::exchange(m.hp, hp)});
    m.setInsertionPointToStart(longer);
  }
  m.spillArguments();
  m.jump(
      done,
      {m.callRuntime("segno_gather_list", {m.word(first), count}, m.i64), hp});
  m.setInsertionPointToStart(done);
  bind(lambda.getParameters().back(), done->getArgument(0));
  m.hp = done->getArgument(1);

  SmallVector<Value> live(self.getBody().getArguments());
  live.push_back(lambda);
  withRoots(live, [&](auto roots) { m.poll(roots); });
}

/// A direct body returns to its caller. Given any other continuation than the
/// identity, its entry calls itself, and then throws.
void FunctionEmitter::reenterUnderIdentity() {
  Value k = m.getRegister(Machine::Continuation);
  Value identity = parent.getIdentity(m);
  Block *other = m.addBlock(), *body = m.addBlock();
  m.branch(m.compare(Predicate::eq, k, identity), body, other);
  m.setInsertionPointToStart(other);
  Transfer again{cast<LLVM::LLVMFuncOp>(body->getParentOp()), nullptr, {}};
  for (unsigned index : llvm::seq(Machine::registerWords))
    again.registers.push_back(m.getRegister(index));
  again.registers[Machine::Continuation] = identity;
  Value hp = m.hp, answer = m.call(again, k);
  m.tailCall(m.makeThrow(k, answer));
  m.setInsertionPointToStart(body);
  m.hp = hp;
}

void FunctionEmitter::emitEntry() {
  Value closure = self.op->getResult(0);
  bind(closure, m.getRegister(Machine::Self));
  auto lambda = dyn_cast<LambdaOp>(self.op);
  bool isDirect = lambda && lambda.getDirect();
  bool hasWorker = self.hasKnownUses;
  if (isDirect && !hasWorker)
    reenterUnderIdentity();
  if (lambda) {
    receiveArguments(lambda);
  } else {
    unsigned next = 0;
    bindWords(self.getParameters(), [&] {
      return m.receive(m.getRegister(Machine::FirstArgument), next++);
    });
  }

  if (!hasWorker || self.representation == Representation::Lifted)
    loadCaptures(state.bindings.at(closure).value);
  if (!hasWorker)
    return emitBody();

  Transfer transfer = makeKnownCall(self, toWords(self.getParameters()));
  if (isDirect)
    callAndThrow(m, transfer, state.bindings.at(lambda.getContinuation()).value,
                 parent.getIdentity(m));
  else
    m.tailCall(transfer);
}
