//===- Machine.cpp - The run-time model, in the LLVM dialect --------------===//

#include "Conversion/SegnoToLLVM/Machine.h"
#include "Conversion/Linkage.h"

using namespace mlir;
using namespace segno;

static constexpr int64_t wordBytes = sizeof(abi::Value);

//===----------------------------------------------------------------------===//
// SymbolPool
//===----------------------------------------------------------------------===//

SymbolPool::SymbolPool(ModuleOp module) : body(module.getBody()) {
  for (auto symbol : module.getOps<SymbolOpInterface>())
    symbols[symbol.getName()] = symbol;
  MLIRContext *context = module.getContext();
  Type ptr = LLVM::LLVMPointerType::get(context);
  Type i64 = IntegerType::get(context, 64);
  SmallVector<Type> inputs = {ptr, ptr};
  inputs.append(Machine::registerWords, i64);
  prototype = LLVM::LLVMFunctionType::get(
      LLVM::LLVMStructType::getLiteral(context, {ptr, i64}), inputs);
}

std::string SymbolPool::reserveName(StringRef name) {
  // The suffix also keeps a user's `sin` or `write` apart from libc's.
  std::string stem = makeInertStem(name);
  for (size_t suffix = symbols.size();; ++suffix) {
    std::string candidate = stem + "." + std::to_string(suffix);
    if (symbols.try_emplace(candidate).second)
      return candidate;
  }
}

LLVM::LLVMFuncOp SymbolPool::addFunction(Location loc, StringRef name) {
  OpBuilder builder = atEnd();
  auto function = LLVM::LLVMFuncOp::create(
      builder, loc, reserveName(name), prototype, LLVM::Linkage::Internal,
      /*dsoLocal=*/true, Machine::convention);
  markPreserveNone(function);
  function.setNoUnwind(true);
  function.addEntryBlock(builder);
  return function;
}

LLVM::LLVMFuncOp SymbolPool::declareRuntime(StringRef name,
                                            LLVM::LLVMFunctionType type) {
  Operation *&symbol = symbols[name];
  if (!isa_and_nonnull<LLVM::LLVMFuncOp>(symbol)) {
    OpBuilder builder = atEnd();
    auto function = LLVM::LLVMFuncOp::create(
        builder, builder.getUnknownLoc(), name, type, LLVM::Linkage::External,
        /*dsoLocal=*/true);
    function.setNoUnwind(true);
    symbol = function;
  }
  return cast<LLVM::LLVMFuncOp>(symbol);
}

void SymbolPool::declareRuntimeGlobal(StringRef name, Type type) {
  Operation *&symbol = symbols[name];
  if (symbol)
    return;
  OpBuilder builder = atEnd();
  auto global = LLVM::GlobalOp::create(builder, builder.getUnknownLoc(), type,
                                       /*isConstant=*/false,
                                       LLVM::Linkage::External, name, {});
  global.setVisibility_(LLVM::Visibility::Hidden);
  symbol = global;
}

//===----------------------------------------------------------------------===//
// Words and memory
//===----------------------------------------------------------------------===//

Machine::Machine(SymbolPool &symbols, Location loc)
    : ImplicitLocOpBuilder(loc, loc.getContext()), symbols(symbols),
      i64(getI64Type()), i32(getI32Type()),
      ptr(getType<LLVM::LLVMPointerType>()) {}

void Machine::enter(LLVM::LLVMFuncOp function) {
  entry = &function.front();
  hp = entry->getArgument(0);
  sp = entry->getArgument(1);
  setLoc(function.getLoc());
  setInsertionPointToStart(entry);
}

Value Machine::word(uint64_t bits) {
  return LLVM::ConstantOp::create(*this, i64, static_cast<int64_t>(bits));
}

Value Machine::add(Value a, int64_t b) {
  return LLVM::AddOp::create(*this, a, word(b));
}

Value Machine::mask(Value a, uint64_t bits) {
  return LLVM::AndOp::create(*this, a, word(bits));
}

Value Machine::compare(Predicate predicate, Value a, Value b) {
  return LLVM::ICmpOp::create(*this, predicate, a, b);
}

Value Machine::select(Value condition, Value a, Value b) {
  return LLVM::SelectOp::create(*this, condition, a, b);
}

Value Machine::toBoolean(Value condition) {
  return select(condition, word(abi::trueValue), word(abi::falseValue));
}

Value Machine::addressOf(StringRef symbol) {
  return LLVM::AddressOfOp::create(*this, ptr, symbol);
}

Value Machine::toWord(Value pointer) {
  return LLVM::PtrToIntOp::create(*this, i64, pointer);
}

Value Machine::castTo(Type type, Value value) {
  if (value.getType() == type)
    return value;
  return UnrealizedConversionCastOp::create(*this, type, value).getResult(0);
}

Value Machine::offset(Value address, int64_t bytes) {
  if (address.getType() != ptr)
    address = LLVM::IntToPtrOp::create(*this, ptr, address);
  if (bytes == 0)
    return address;
  if (!llvm::isInt<LLVM::kGEPConstantBitWidth>(bytes))
    return LLVM::GEPOp::create(*this, ptr, getI8Type(), address, word(bytes));
  return LLVM::GEPOp::create(
      *this, ptr, getI8Type(), address,
      ArrayRef<LLVM::GEPArg>(static_cast<int32_t>(bytes)));
}

Value Machine::load(Value address, int64_t bytes, Type type) {
  return LLVM::LoadOp::create(*this, type ? type : i64, offset(address, bytes));
}

void Machine::store(Value value, Value address, int64_t bytes) {
  LLVM::StoreOp::create(*this, value, offset(address, bytes));
}

Value Machine::global(StringRef name, Type type) {
  symbols.declareRuntimeGlobal(name, type);
  return addressOf(name);
}

void Machine::storeWithBarrier(Value value, Value slot) {
  store(value, slot);
  Value base = load(global("segno_young_base", i64));
  Value size = load(global("segno_young_size", i64));
  auto isYoung = [&](Value address, bool young) {
    return compare(young ? Predicate::ult : Predicate::uge,
                   LLVM::SubOp::create(*this, address, base), size);
  };
  Value harmless = LLVM::OrOp::create(*this, isYoung(value, false),
                                      isYoung(toWord(slot), true));
  expect(harmless, {}, [&] {
    callRuntime("segno_remember", slot, nullptr);
    return SmallVector<Value>();
  });
}

//===----------------------------------------------------------------------===//
// Control
//===----------------------------------------------------------------------===//

Block *Machine::addBlock(TypeRange arguments) {
  Block &block = getBlock()->getParent()->emplaceBlock();
  for (Type type : arguments)
    block.addArgument(type, getLoc());
  return &block;
}

void Machine::jump(Block *to, ValueRange arguments) {
  LLVM::BrOp::create(*this, arguments, to);
}

void Machine::branch(Value condition, Block *yes, Block *no) {
  LLVM::CondBrOp::create(*this, condition, yes, no);
}

static constexpr std::pair<uint32_t, uint32_t> likely = {2000, 1};

void Machine::expect(Value condition, Block *otherwise) {
  Block *next = addBlock();
  LLVM::CondBrOp::create(*this, condition, next, {}, otherwise, {}, likely);
  setInsertionPointToStart(next);
}

void Machine::expect(Value condition, function_ref<void()> leave) {
  Block *otherwise = addBlock();
  expect(condition, otherwise);
  InsertionGuard guard(*this);
  Value usualHp = hp;
  setInsertionPointToStart(otherwise);
  leave();
  hp = usualHp;
}

SmallVector<Value> Machine::expect(Value condition, ValueRange usual,
                                   function_ref<SmallVector<Value>()> rare) {
  Block *otherwise = addBlock(), *next = addBlock(usual.getTypes());
  LLVM::CondBrOp::create(*this, condition, next, usual, otherwise, {}, likely);
  setInsertionPointToStart(otherwise);
  jump(next, rare());
  setInsertionPointToStart(next);
  return llvm::to_vector_of<Value>(next->getArguments());
}

void Machine::unreachable() { LLVM::UnreachableOp::create(*this); }

Value Machine::callRuntime(StringRef name, ValueRange arguments, Type result) {
  auto type = LLVM::LLVMFunctionType::get(
      result ? result : getType<LLVM::LLVMVoidType>(),
      llvm::to_vector(arguments.getTypes()));
  return LLVM::CallOp::create(*this, symbols.declareRuntime(name, type),
                              arguments)
      .getResult();
}

void Machine::setSite(uint32_t site) {
  if (site != 0)
    store(LLVM::ConstantOp::create(*this, i32, site),
          global("segno_site", i32));
}

//===----------------------------------------------------------------------===//
// The heap
//===----------------------------------------------------------------------===//

void Machine::withRoots(MutableArrayRef<Value> roots,
                        function_ref<void(Value)> call) {
  if (roots.empty())
    return call(sp);
  store(word(abi::makeHeader(abi::Kind::FreshFrame, 0)), sp);
  int64_t bytes = 0;
  for (Value root : roots)
    store(root, sp, bytes += wordBytes);
  call(offset(sp, bytes + wordBytes));
  bytes = 0;
  for (Value &root : roots)
    root = load(sp, bytes += wordBytes);
}

void Machine::poll(MutableArrayRef<Value> roots) {
  SmallVector<Value> state(roots);
  state.push_back(hp);
  Value limit = load(global("segno_limit", ptr), 0, ptr);
  state = expect(compare(Predicate::ult, hp, limit), state, [&] {
    SmallVector<Value> moved(roots);
    withRoots(moved, [&](Value top) {
      store(hp, global("segno_hp", ptr));
      hp = callRuntime("segno_collect", top, ptr);
    });
    moved.push_back(hp);
    return moved;
  });
  hp = state.pop_back_val();
  llvm::copy(state, roots.begin());
}

Value Machine::allocate(unsigned words) {
  if (words > budgetWords)
    return callRuntime("segno_allocate", word(words), ptr);
  return std::exchange(hp, offset(hp, words * wordBytes));
}

void Machine::leaveToC(MutableArrayRef<Value> roots,
                       function_ref<void()> call) {
  withRoots(roots, [&](Value top) {
    store(hp, global("segno_hp", ptr));
    store(top, global("segno_sp", ptr));
    call();
    hp = load(global("segno_hp", ptr), 0, ptr);
  });
}

void Machine::enterFromC(function_ref<void()> body) {
  hp = load(global("segno_hp", ptr), 0, ptr);
  sp = load(global("segno_sp", ptr), 0, ptr);
  body();
  store(hp, global("segno_hp", ptr));
  store(sp, global("segno_sp", ptr));
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

Value Machine::getBuffer() {
  return load(global("segno_arguments", ptr), 0, ptr);
}

SmallVector<Value, 8> Machine::pass(ArrayRef<Value> words, unsigned count) {
  if (words.size() > count) {
    Value buffer = getBuffer();
    for (int64_t index : llvm::seq<int64_t>(count, std::ssize(words)))
      store(words[index], buffer, index * wordBytes);
  }
  return SmallVector<Value, 8>(words.take_front(count));
}

Value Machine::receive(ArrayRef<Value> registers, unsigned index) {
  return index < registers.size() ? registers[index]
                                  : load(getBuffer(), index * wordBytes);
}

void Machine::spillArguments() {
  Value buffer = getBuffer();
  for (int64_t index : llvm::seq<int64_t>(procedureRegisterWords))
    store(getRegister(FirstArgument + index), buffer, index * wordBytes);
}

Value Machine::loadCode(Value closure, size_t descriptorOffset) {
  Value header = load(closure, -abi::ClosureTag);
  return load(header,
              static_cast<int64_t>(descriptorOffset - abi::descriptorHeaderTag),
              ptr);
}

Transfer Machine::makeThrow(Value continuation, ArrayRef<Value> words) {
  Transfer transfer;
  transfer.code = loadCode(continuation, offsetof(abi::Descriptor, resume));
  transfer.registers.resize(FirstArgument);
  transfer.registers[Self] = continuation;
  transfer.registers.append(pass(words, 1));
  return transfer;
}

LLVM::CallOp Machine::createCall(const Transfer &transfer, Value top) {
  SmallVector<Value, 11> operands;
  if (transfer.code)
    operands.push_back(transfer.code);
  operands.append({hp, top});
  Value unused = LLVM::PoisonOp::create(*this, i64);
  for (unsigned index : llvm::seq(registerWords)) {
    Value word =
        index < transfer.registers.size() ? transfer.registers[index] : nullptr;
    operands.push_back(word ? word : unused);
  }
  auto call =
      transfer.code
          ? LLVM::CallOp::create(*this, symbols.getPrototype(), operands)
          : LLVM::CallOp::create(*this, transfer.function, operands);
  call.setCConv(convention);
  markPreserveNone(call);
  return call;
}

Value Machine::call(const Transfer &transfer, MutableArrayRef<Value> roots) {
  Value answer;
  withRoots(roots, [&](Value top) {
    LLVM::CallOp call = createCall(transfer, top);
    call.setTailCallKind(LLVM::TailCallKind::NoTail);
    hp = LLVM::ExtractValueOp::create(*this, call.getResult(), 0);
    answer = LLVM::ExtractValueOp::create(*this, call.getResult(), 1);
  });
  return answer;
}

void Machine::tailCall(const Transfer &transfer) {
  LLVM::CallOp call = createCall(transfer, sp);
  call.setTailCallKind(LLVM::TailCallKind::MustTail);
  LLVM::ReturnOp::create(*this, call.getResult());
}

void Machine::returnWords(ArrayRef<Value> words) {
  Value answer =
      LLVM::PoisonOp::create(*this, symbols.getPrototype().getReturnType());
  answer = LLVM::InsertValueOp::create(*this, answer, hp, ArrayRef<int64_t>{0});
  for (Value first : pass(words, 1))
    answer = LLVM::InsertValueOp::create(*this, answer, first, 1);
  LLVM::ReturnOp::create(*this, answer);
}
