//===- ModuleEmitter.cpp - The functions and descriptors of a module ------===//

#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "Conversion/Linkage.h"
#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace segno;

MLIR_DEFINE_EXPLICIT_TYPE_ID(segno::LanguageInterface)

ModuleEmitter::ModuleEmitter(ModuleOp module, const LanguageInterface *dynamic,
                             bool speculate, ExactCopies exactCopies)
    : module(module), exactCopies(std::move(exactCopies)), liveness(module),
      symbols(module), data(symbols, isOpen(module) || isTraced,
                            module->hasAttr(threadHeapAttrName)),
      converter(module.getContext()), speculate(speculate), dynamic(dynamic) {
  addManagedTypeConversions(converter);
  auto stop = [](FramesOp) { return WalkResult::interrupt(); };
  usesFrames =
      isOpen(module) || module.walk<WalkOrder::PreOrder>(stop).wasInterrupted();
  if (dynamic) {
    language = dynamic->create(*this);
    calls = language->getCalls();
  }
}

LogicalResult ModuleEmitter::run() {
  for (ExportOp entry : llvm::to_vector(module.getOps<ExportOp>()))
    isControl(entry) ? emitSharedFunction(entry) : emitExport(entry);
  emitPending();
  StaticData::Hooks hooks;
  if (language || usesFrames)
    hooks.callThunk = emitCallThunk();
  if (usesFrames) {
    hooks.resume = emitResume();
    hooks.identity = identity;
    hooks.attached = emitAttached();
  }
  emitPending();
  std::string loader;
  // With a heap for each thread, a language has given only immediates.
  if (language && !data.hasHeapPerThread) {
    Language::Startup startup = language->finish();
    loader = startup.function;
    hooks.languageData = std::move(startup.data);
  }
  if (isOpen(module) || isTraced || data.hasHeapPerThread || !loader.empty())
    hooks.load = emitLoader(loader);
  data.finish(module.getLoc(), hooks);
  return failure(hadError);
}

void ModuleEmitter::emitPending() {
  for (; !pending.empty(); pending.pop_front())
    pending.front()();
}

std::string ModuleEmitter::emitAttached() {
  Location loc = UnknownLoc::get(module.getContext());
  LLVM::LLVMFuncOp entry = symbols.addFunction(loc, "attached");
  Machine m(symbols, loc);
  m.enter(entry);
  Value function = m.load(m.locateCapture(m.getRegister(Machine::Self), 0));
  Transfer transfer{nullptr,
                    m.loadCode(function, offsetof(abi::Descriptor, call)),
                    {function}};
  for (unsigned index : llvm::seq(1U, Machine::registerWords))
    transfer.registers.push_back(m.getRegister(index));
  m.tailCall(transfer);
  return shareIfOpen(
      data.addDescriptor(loc, entry, entry, nullptr, /*tracedWords=*/3, 0),
      "segno.attached");
}

Value ModuleEmitter::locateGlobal(WordBuilder &builder, uint64_t index) {
  if (data.hasHeapPerThread && !std::exchange(hadError, true))
    emitError(builder.getLoc())
        << "with --heap=thread, a global cannot hold collected values, and "
           "this constant needs one";
  return data.getSlot(builder, index);
}

void ModuleEmitter::setSite(WordBuilder &builder, Location loc) {
  storeSite(builder, loc);
  // A language is only ever given a machine.
  if (isTraced)
    static_cast<Machine &>(builder).noteFault();
  // A handler goes on allocating after the fault.
  if (usesFrames)
    builder.saveHeapPointer();
}

void ModuleEmitter::storeSite(WordBuilder &builder, Location loc) {
  if (uint32_t site = data.getSite(loc))
    builder.store(data.getSiteNumber(builder, site),
                  builder.global("segno_site", builder.i32));
}

Type ModuleEmitter::convert(Type type, Location loc) {
  Type word = IntegerType::get(type.getContext(), 64);
  if (isManaged(type))
    return word;
  Type converted = converter.convertType(type);
  if (converted && fitsInWords(converted))
    return converted;
  if (!std::exchange(hadError, true))
    emitError(loc) << "a value of type " << type
                   << " cannot be kept across a call or a join: the type has "
                      "no lowering of a known size";
  return word;
}

unsigned ModuleEmitter::countWordsOf(ValueRange values) {
  unsigned words = 0;
  for (Value value : values)
    words += countWords(convert(value.getType(), value.getLoc()));
  return words;
}

bool ModuleEmitter::mayComeBack(Operation *callee) {
  auto function = dyn_cast_or_null<FunctionOpInterface>(callee);
  if (!function || function.isExternal())
    return true;
  // Assuming the worst of a recursive function is sound.
  if (auto [known, isNew] = comesBack.try_emplace(callee, true); !isNew)
    return known->second;
  bool result = leavesToC(callee);
  return comesBack[callee] = result;
}

bool ModuleEmitter::leavesToC(Operation *op) {
  WalkResult search = op->walk([&](Operation *inner) {
    auto call = dyn_cast<CallOpInterface>(inner);
    bool leaves = call ? mayComeBack(call.resolveCallableInTable(&symbolTables))
                       : isTraced && isa<cf::AssertOp>(inner);
    return leaves ? WalkResult::interrupt() : WalkResult::advance();
  });
  return search.wasInterrupted();
}

LLVM::LLVMFuncOp ModuleEmitter::addFunction(CodeOp code, StringRef role,
                                            void (*emit)(Registers &)) {
  SmallVector<ScopedLoc> scopes = getScopes(code.getLoc());
  StringRef name = code.getName().value_or(
      !scopes.empty()         ? scopes.back().getMetadata().getName().getValue()
      : code.isContinuation() ? "cont"
                              : "lambda");
  LLVM::LLVMFuncOp function =
      symbols.addFunction(code.getLoc(), (name + role).str());
  pending.emplace_back([this, code, function, emit] {
    Registers registers(*this, code, function);
    emit(registers);
  });
  return function;
}

LLVM::LLVMFuncOp ModuleEmitter::getWorker(CodeOp code) {
  LLVM::LLVMFuncOp &worker = parts[code].worker;
  if (!worker)
    worker = addFunction(code, "", emitWorker);
  return worker;
}

std::string ModuleEmitter::getDescriptor(CodeOp code) {
  if (std::string known = parts[code].descriptor; !known.empty())
    return known;
  LLVM::LLVMFuncOp call, resume;
  if (!code.getKnown()) {
    resume = addFunction(code, ".entry", emitEntry);
    call = code.isContinuation() ? getResumeEntry() : resume;
  }
  unsigned traced = llvm::count_if(
      code.getCaptures(), [](Value v) { return isManaged(v.getType()); });
  std::string descriptor =
      data.addDescriptor(code.getLoc(), call, resume,
                         language ? language->getLabel(code) : nullptr, traced,
                         countWordsOf(code.getCaptures()) - traced);
  traceCode(code, descriptor);
  return parts[code].descriptor = descriptor;
}

Value ModuleEmitter::getHeader(Machine &m, CodeOp code) {
  return m.toWord(
      m.offset(m.addressOf(getDescriptor(code)), abi::descriptorHeaderTag));
}

static Value tagClosure(WordBuilder &m, StringRef symbol) {
  return m.toWord(m.offset(m.addressOf(symbol), abi::ClosureTag));
}

Value ModuleEmitter::getStaticClosure(Machine &m, CodeOp code) {
  std::string descriptor = getDescriptor(code);
  std::string &symbol = parts[code].staticClosure;
  if (symbol.empty())
    symbol = data.addStaticClosure(code.getLoc(), descriptor);
  return tagClosure(m, symbol);
}

Value ModuleEmitter::getIdentity(WordBuilder &user) {
  if (identity.empty()) {
    Location loc = user.getUnknownLoc();
    LLVM::LLVMFuncOp code = symbols.addFunction(loc, "identity");
    Machine m(symbols, loc);
    m.enter(code);
    m.returnWords(m.getRegister(Machine::FirstArgument));
    identity = shareIfOpen(
        data.addStaticClosure(loc, data.addDescriptor(loc, getResumeEntry(),
                                                      code, nullptr, 0, 0)),
        "segno.identity");
  }
  return tagClosure(user, identity);
}

LLVM::LLVMFuncOp ModuleEmitter::getPoller(unsigned roots) {
  LLVM::LLVMFuncOp &poller = pollers[roots];
  if (poller)
    return poller;
  Location loc = UnknownLoc::get(module.getContext());
  poller = symbols.addFunction(loc, "poll");
  Machine m(symbols, loc);
  m.enter(poller);
  constexpr unsigned last = Machine::registerWords - 1;
  Words moved;
  for (unsigned index : llvm::seq(last))
    if (roots >> index & 1)
      moved.push_back(m.getRegister(index));
  m.poll(moved);
  Transfer transfer{nullptr, m.offset(m.getRegister(last), 0), {}};
  const Value *next = moved.begin();
  for (unsigned index : llvm::seq(last))
    transfer.registers.push_back(roots >> index & 1 ? *next++
                                                    : m.getRegister(index));
  m.tailCall(transfer);
  return poller;
}

void segno::callAndThrow(ModuleEmitter &parent, Machine &m,
                         const Transfer &transfer, Value k, Location loc) {
  Value identity = parent.getIdentity(m);
  Block *tail = m.addBlock(), *nested = m.addBlock();
  m.branch(m.compare(Machine::Predicate::eq, k, identity), tail, nested);
  m.setInsertionPointToStart(tail);
  m.tailCall(transfer);
  m.setInsertionPointToStart(nested);
  // The answer's further words stay in the buffer, where a throw wants them.
  Value answer = m.call(transfer, k, 0, parent.getWaiting(m, loc, k));
  m.tailCall(m.makeThrow(k, answer));
}

/// λy k. k (J y), where J is the closure itself.
LLVM::LLVMFuncOp ModuleEmitter::getResumeEntry() {
  if (resumeEntry)
    return resumeEntry;
  Location loc = UnknownLoc::get(module.getContext());
  resumeEntry = symbols.addFunction(loc, "resume");
  pending.emplace_back([this, loc] {
    Machine m(symbols, loc);
    m.enter(resumeEntry);
    Value count = m.mask(m.getRegister(Machine::Count), UINT32_MAX);
    auto resume = [&](Value self, Value k, Value first) {
      callAndThrow(*this, m, m.makeThrow(self, first), k, loc);
    };
    Value self = m.getRegister(Machine::Self);
    Value k = m.getRegister(Machine::Continuation);
    Value first = m.getRegister(Machine::FirstArgument);
    m.expect(m.equals(count, 1), [&] {
      m.spillArguments();
      // A dynamic caller passes several values as one.
      if (language && !data.hasHeapPerThread)
        m.expect(m.equals(count, Machine::typedCount), [&] {
          std::array roots = {
              self, k,
              m.callRuntime(calls.gatherValues, {m.word(0), count}, m.i64)};
          m.poll(roots);
          std::apply(resume, roots);
        });
      resume(self, k, first);
    });
    resume(self, k, first);
  });
  return resumeEntry;
}
