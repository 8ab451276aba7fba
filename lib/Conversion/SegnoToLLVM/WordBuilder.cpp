//===- WordBuilder.cpp - Segno's values, in the LLVM dialect --------------===//

#include "segno/Conversion/WordBuilder.h"
#include "Conversion/SegnoToLLVM/Machine.h"

using namespace mlir;
using namespace segno;

static constexpr int64_t wordBytes = sizeof(abi::Value);
static constexpr int64_t headerOffset = -abi::ObjectTag;

//===----------------------------------------------------------------------===//
// Words and memory
//===----------------------------------------------------------------------===//

WordBuilder::WordBuilder(SymbolPool &symbols, Location loc)
    : ImplicitLocOpBuilder(loc, loc.getContext()), i64(getI64Type()),
      i32(getI32Type()), ptr(getType<LLVM::LLVMPointerType>()),
      symbols(symbols) {}

Value WordBuilder::word(uint64_t bits) {
  return LLVM::ConstantOp::create(*this, i64, static_cast<int64_t>(bits));
}

Value WordBuilder::add(Value a, int64_t b) {
  return LLVM::AddOp::create(*this, a, word(b));
}

Value WordBuilder::mask(Value a, uint64_t bits) {
  return LLVM::AndOp::create(*this, a, word(bits));
}

Value WordBuilder::compare(Predicate predicate, Value a, Value b) {
  return LLVM::ICmpOp::create(*this, predicate, a, b);
}

Value WordBuilder::select(Value condition, Value a, Value b) {
  return LLVM::SelectOp::create(*this, condition, a, b);
}

Value WordBuilder::addressOf(StringRef symbol) {
  return LLVM::AddressOfOp::create(*this, ptr, symbol);
}

Value WordBuilder::toWord(Value pointer) {
  return LLVM::PtrToIntOp::create(*this, i64, pointer);
}

Value WordBuilder::offset(Value address, int64_t bytes) {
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

Value WordBuilder::load(Value address, int64_t bytes, Type type) {
  return LLVM::LoadOp::create(*this, type ? type : i64, offset(address, bytes));
}

void WordBuilder::store(Value value, Value address, int64_t bytes) {
  LLVM::StoreOp::create(*this, value, offset(address, bytes));
}

Value WordBuilder::global(StringRef name, Type type) {
  symbols.declareRuntimeGlobal(name, type);
  return addressOf(name);
}

void WordBuilder::storeWithBarrier(Value value, Value slot) {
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

Block *WordBuilder::addBlock(TypeRange arguments) {
  Block &block = getBlock()->getParent()->emplaceBlock();
  for (Type type : arguments)
    block.addArgument(type, getLoc());
  return &block;
}

void WordBuilder::jump(Block *to, ValueRange arguments) {
  LLVM::BrOp::create(*this, arguments, to);
}

void WordBuilder::branch(Value condition, Block *yes, Block *no) {
  LLVM::CondBrOp::create(*this, condition, yes, no);
}

static constexpr std::pair<uint32_t, uint32_t> likely = {2000, 1};

void WordBuilder::expect(Value condition, Block *otherwise) {
  Block *next = addBlock();
  LLVM::CondBrOp::create(*this, condition, next, {}, otherwise, {}, likely);
  setInsertionPointToStart(next);
}

void WordBuilder::expect(Value condition, function_ref<void()> leave) {
  Block *otherwise = addBlock();
  expect(condition, otherwise);
  InsertionGuard guard(*this);
  Value usualHp = hp;
  setInsertionPointToStart(otherwise);
  leave();
  hp = usualHp;
}

SmallVector<Value>
WordBuilder::expect(Value condition, ValueRange usual,
                    function_ref<SmallVector<Value>()> rare) {
  Block *otherwise = addBlock(), *next = addBlock(usual.getTypes());
  LLVM::CondBrOp::create(*this, condition, next, usual, otherwise, {}, likely);
  setInsertionPointToStart(otherwise);
  jump(next, rare());
  setInsertionPointToStart(next);
  return llvm::to_vector_of<Value>(next->getArguments());
}

void WordBuilder::unreachable() { LLVM::UnreachableOp::create(*this); }

Value WordBuilder::callRuntime(StringRef name, ValueRange arguments,
                               Type result) {
  auto type = LLVM::LLVMFunctionType::get(
      result ? result : getType<LLVM::LLVMVoidType>(),
      llvm::to_vector(arguments.getTypes()));
  return LLVM::CallOp::create(*this, symbols.declareRuntime(name, type),
                              arguments)
      .getResult();
}

//===----------------------------------------------------------------------===//
// Pairs and objects
//===----------------------------------------------------------------------===//

static Value hasTag(WordBuilder &builder, Value value, abi::Tag tag) {
  return builder.equals(builder.mask(value, abi::tagMask), tag);
}

Value WordBuilder::isFixnum(Value value) { return equals(mask(value, 1), 0); }

Value WordBuilder::isPair(Value value) {
  return hasTag(*this, value, abi::PairTag);
}

Value WordBuilder::isProcedure(Value value) {
  return hasTag(*this, value, abi::ClosureTag);
}

Value WordBuilder::isObject(Value value) {
  return hasTag(*this, value, abi::ObjectTag);
}

Value WordBuilder::hasKind(Value object, uint8_t kind, uint64_t flags) {
  // Compared in memory, the kind's own byte needs no register and no mask.
  if (flags == 0 && llvm::endianness::native == llvm::endianness::little)
    return compare(
        Predicate::eq,
        load(object, headerOffset + abi::kindShift / CHAR_BIT, getI8Type()),
        LLVM::ConstantOp::create(*this, getI8Type(), int64_t(kind)));
  abi::Value kindMask = abi::Value(0xFF) << abi::kindShift;
  return equals(mask(load(object, headerOffset), kindMask | flags),
                abi::Value(kind) << abi::kindShift);
}

Value WordBuilder::isObjectOfKind(Value value, uint8_t kind) {
  Block *inspect = addBlock(), *done = addBlock(getI1Type());
  Value hasHeader = isObject(value);
  LLVM::CondBrOp::create(*this, hasHeader, inspect, done,
                         ValueRange(hasHeader));
  setInsertionPointToStart(inspect);
  jump(done, hasKind(value, kind));
  setInsertionPointToStart(done);
  return done->getArgument(0);
}

void WordBuilder::saveHeapPointer() { store(hp, global("segno_hp", ptr)); }

Value WordBuilder::allocate(unsigned words) {
  if (words > Machine::budgetWords)
    return callRuntime("segno_allocate", word(words), ptr);
  return std::exchange(hp, offset(hp, words * wordBytes));
}

static Value fill(WordBuilder &builder, Value address, ArrayRef<Value> words,
                  abi::Tag tag) {
  for (auto [index, word] : llvm::enumerate(words))
    builder.store(word, address, static_cast<int64_t>(index) * wordBytes);
  return builder.toWord(builder.offset(address, tag));
}

Value WordBuilder::makePair(Value first, Value second) {
  return fill(*this, allocate(2), {first, second}, abi::PairTag);
}

Value WordBuilder::makeObject(uint8_t kind, ArrayRef<Value> words) {
  SmallVector<Value> all = {
      word(abi::makeHeader(abi::Kind(kind), words.size()))};
  llvm::append_range(all, words);
  return fill(*this, allocate(all.size()), all, abi::ObjectTag);
}

Value WordBuilder::locateInPair(Value pair, int64_t index) {
  return offset(pair, index * wordBytes - abi::PairTag);
}

Value WordBuilder::locatePayload(Value object) {
  return offset(object, headerOffset + wordBytes);
}

Value WordBuilder::getSize(Value object) {
  Value size = LLVM::LShrOp::create(*this, load(object, headerOffset),
                                    word(abi::sizeShift));
  return LLVM::ShlOp::create(*this, size, word(1));
}

Value WordBuilder::unboxFlonum(Value value, Block *otherwise) {
  expect(isObject(value), otherwise);
  expect(hasKind(value, llvm::to_underlying(abi::Kind::Flonum)), otherwise);
  return load(locatePayload(value), 0, getF64Type());
}
