//===- ModuleEmitter.cpp - The functions and descriptors of a module ------===//

#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace segno;

ModuleEmitter::ModuleEmitter(ModuleOp module, bool speculate)
    : module(module), plan(module), guesses(module), symbols(module),
      data(symbols), converter(module.getContext()), speculate(speculate) {
  addManagedTypeConversions(converter);
}

LogicalResult ModuleEmitter::run() {
  for (ExportOp entry : llvm::to_vector(module.getOps<ExportOp>()))
    emitExport(entry);
  LLVM::LLVMFuncOp callThunk = emitCallThunk();
  for (; !pending.empty(); pending.pop_front())
    pending.front()();
  data.finish(module.getLoc(), callThunk);
  return failure(hadError);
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
  WalkResult result = callee->walk([&](CallOpInterface call) {
    return mayComeBack(call.resolveCallableInTable(&symbolTables))
               ? WalkResult::interrupt()
               : WalkResult::advance();
  });
  return comesBack[callee] = result.wasInterrupted();
}

LLVM::LLVMFuncOp ModuleEmitter::addFunction(const Abstraction &abstraction,
                                            StringRef role) {
  auto lambda = dyn_cast<LambdaOp>(abstraction.op);
  StringRef name = lambda ? lambda.getName().value_or("lambda")
                          : abstraction.op->getName().stripDialect();
  return symbols.addFunction(abstraction.op->getLoc(), (name + role).str());
}

LLVM::LLVMFuncOp ModuleEmitter::getWorker(const Abstraction &abstraction) {
  LLVM::LLVMFuncOp &worker = parts[abstraction.op].worker;
  if (!worker) {
    worker = addFunction(abstraction, "");
    pending.emplace_back([this, &abstraction, worker] {
      FunctionEmitter(*this, abstraction, worker).emitWorker();
    });
  }
  return worker;
}

std::string ModuleEmitter::getDescriptor(const Abstraction &abstraction) {
  if (std::string known = parts[abstraction.op].descriptor; !known.empty())
    return known;
  auto lambda = dyn_cast<LambdaOp>(abstraction.op);
  LLVM::LLVMFuncOp call, resume;
  if (abstraction.escapes) {
    LLVM::LLVMFuncOp entry = addFunction(abstraction, ".entry");
    pending.emplace_back([this, &abstraction, entry] {
      FunctionEmitter(*this, abstraction, entry).emitEntry();
    });
    call = lambda ? entry : getResumeEntry();
    resume = lambda ? nullptr : entry;
  }
  unsigned traced = llvm::count_if(
      abstraction.captures, [](Value v) { return isManaged(v.getType()); });
  std::string descriptor =
      data.addDescriptor(abstraction.op->getLoc(), call, resume,
                         lambda ? lambda.getNameAttr() : nullptr, traced,
                         countWordsOf(abstraction.captures) - traced);
  return parts[abstraction.op].descriptor = descriptor;
}

Value ModuleEmitter::getHeader(Machine &m, const Abstraction &abstraction) {
  return m.toWord(m.offset(m.addressOf(getDescriptor(abstraction)),
                           abi::descriptorHeaderTag));
}

static Value tagClosure(Machine &m, StringRef symbol) {
  return m.toWord(m.offset(m.addressOf(symbol), abi::ClosureTag));
}

Value ModuleEmitter::getStaticClosure(Machine &m,
                                      const Abstraction &abstraction) {
  std::string descriptor = getDescriptor(abstraction);
  std::string &symbol = parts[abstraction.op].staticClosure;
  if (symbol.empty())
    symbol = data.addStaticClosure(abstraction.op->getLoc(), descriptor);
  return tagClosure(m, symbol);
}

Value ModuleEmitter::getIdentity(Machine &user) {
  if (identity.empty()) {
    Location loc = user.getUnknownLoc();
    LLVM::LLVMFuncOp code = symbols.addFunction(loc, "identity");
    Machine m(symbols, loc);
    m.enter(code);
    m.returnWords(m.getRegister(Machine::FirstArgument));
    identity = data.addStaticClosure(
        loc, data.addDescriptor(loc, getResumeEntry(), code, nullptr, 0, 0));
  }
  return tagClosure(user, identity);
}

void segno::callAndThrow(Machine &m, const Transfer &transfer, Value k,
                         Value identity) {
  Block *tail = m.addBlock(), *nested = m.addBlock();
  m.branch(m.compare(Machine::Predicate::eq, k, identity), tail, nested);
  m.setInsertionPointToStart(tail);
  m.tailCall(transfer);
  m.setInsertionPointToStart(nested);
  // The answer's further words stay in the buffer, where a throw wants them.
  Value answer = m.call(transfer, k);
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
      callAndThrow(m, m.makeThrow(self, first), k, getIdentity(m));
    };
    Value self = m.getRegister(Machine::Self);
    Value k = m.getRegister(Machine::Continuation);
    Value first = m.getRegister(Machine::FirstArgument);
    m.expect(m.equals(count, 1), [&] {
      m.spillArguments();
      m.expect(m.equals(count, Machine::typedCount), [&] {
        std::array roots = {
            self, k,
            m.callRuntime("segno_gather_values", {m.word(0), count}, m.i64)};
        m.poll(roots);
        std::apply(resume, roots);
      });
      resume(self, k, first);
    });
    resume(self, k, first);
  });
  return resumeEntry;
}
