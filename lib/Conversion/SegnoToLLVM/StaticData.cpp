//===- StaticData.cpp - Literals, globals, sites and descriptors ----------===//
//
// Immediates are compiled in. Other literals are built in the heap when the
// program starts, so the collector needs no special case for them.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/StaticData.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;
using abi::Immediate;
using abi::LiteralStep;

StaticData::StaticData(SymbolPool &symbols)
    : symbols(symbols), programSymbol(symbols.reserveName("program")),
      globalsSymbol(symbols.reserveName("globals")) {}

uint64_t StaticData::getNameIndex(StringAttr name) {
  auto [entry, isNew] = nameIndices.try_emplace(name, nameIndices.size());
  if (isNew)
    names.append(name.getValue()).push_back('\0');
  return entry->second;
}

std::optional<abi::Value> StaticData::getImmediate(Attribute literal) {
  using Result = std::optional<abi::Value>;
  return llvm::TypeSwitch<Attribute, Result>(literal)
      .Case([](BoolAttr b) {
        return b.getValue() ? abi::trueValue : abi::falseValue;
      })
      .Case([](IntegerAttr n) { return abi::makeFixnum(n.getInt()); })
      .Case([](scheme::NullAttr) { return abi::nullValue; })
      .Case([](scheme::VoidAttr) { return abi::voidValue; })
      .Case([](scheme::EofAttr) { return abi::eofValue; })
      .Case([](scheme::UndefinedAttr) { return abi::undefinedValue; })
      .Case([](scheme::CharAttr c) {
        return makeImmediate(Immediate::Char, c.getCode());
      })
      .Case([&](scheme::SymbolAttr name) {
        return makeImmediate(Immediate::Symbol, getNameIndex(name.getText()));
      })
      .Case([&](scheme::KeywordAttr name) {
        return makeImmediate(Immediate::Keyword, getNameIndex(name.getText()));
      })
      .Default([](Attribute) { return std::nullopt; });
}

void StaticData::addStep(LiteralStep step, std::optional<uint64_t> operand) {
  steps.push_back(static_cast<char>(step));
  if (operand) {
    auto bytes = llvm::bit_cast<std::array<char, sizeof(uint64_t)>>(*operand);
    steps.append(bytes.begin(), bytes.end());
  }
}

void StaticData::addSteps(Attribute literal) {
  if (std::optional<abi::Value> word = getImmediate(literal))
    return addStep(LiteralStep::Word, word);
  auto addText = [&](LiteralStep step, StringRef text) {
    addStep(step, text.size());
    steps.append(text);
  };
  llvm::TypeSwitch<Attribute>(literal)
      .Case([&](DistinctAttr one) { addStep(LiteralStep::Load, build(one)); })
      .Case([&](FloatAttr x) {
        addStep(LiteralStep::Flonum,
                llvm::bit_cast<uint64_t>(x.getValueAsDouble()));
      })
      .Case([&](StringAttr text) { addText(LiteralStep::String, text); })
      .Case([&](scheme::NumberAttr number) {
        addText(LiteralStep::Number, number.getText());
      })
      .Case([&](ArrayAttr vector) {
        for (Attribute element : vector)
          addSteps(element);
        addStep(LiteralStep::Vector, vector.size());
      })
      .Case([&](scheme::ListAttr list) {
        for (Attribute element : list.getElements())
          addSteps(element);
        addSteps(list.getTail());
        steps.append(list.getElements().size(),
                     static_cast<char>(LiteralStep::Pair));
      });
}

uint64_t StaticData::build(Attribute literal) {
  auto [entry, isNew] = literalSlots.try_emplace(literal, slotCount);
  if (!isNew)
    return entry->second;
  uint64_t slot = slotCount++;
  auto distinct = dyn_cast<DistinctAttr>(literal);
  addSteps(distinct ? distinct.getReferencedAttr() : literal);
  addStep(LiteralStep::Store, slot);
  return slot;
}

Value StaticData::getSlot(Machine &machine, uint64_t index) {
  return machine.offset(machine.addressOf(globalsSymbol),
                        static_cast<int64_t>(index * sizeof(abi::Value)));
}

Value StaticData::getLiteral(Machine &machine, Attribute literal) {
  if (std::optional<abi::Value> word = getImmediate(literal))
    return machine.word(*word);
  return machine.load(getSlot(machine, build(literal)));
}

Value StaticData::getGlobal(Machine &machine, Value cell, Type type,
                            bool managed) {
  if (managed) {
    auto [entry, isNew] = cellSlots.try_emplace(cell, slotCount);
    slotCount += isNew;
    return getSlot(machine, entry->second);
  }
  std::string &symbol = rawCells[cell];
  if (symbol.empty()) {
    symbol = symbols.reserveName("cell");
    OpBuilder builder = symbols.atEnd();
    LLVM::GlobalOp::create(builder, cell.getLoc(), type, /*isConstant=*/false,
                           LLVM::Linkage::Internal, symbol, {});
  }
  return machine.addressOf(symbol);
}

uint32_t StaticData::getSite(Location loc) {
  auto place = loc->findInstanceOf<FileLineColLoc>();
  if (!place)
    return 0;
  auto [entry, isNew] = siteOffsets.try_emplace(place, sites.size());
  if (isNew)
    llvm::raw_string_ostream(sites)
        << place.getFilename().getValue() << ':' << place.getLine() << ':'
        << place.getColumn() << '\0';
  return entry->second;
}

void StaticData::addBytes(StringRef symbol, StringRef bytes) {
  OpBuilder builder = symbols.atEnd();
  LLVM::GlobalOp::create(
      builder, builder.getUnknownLoc(),
      LLVM::LLVMArrayType::get(builder.getI8Type(), bytes.size()),
      /*isConstant=*/true, LLVM::Linkage::Private, symbol,
      builder.getStringAttr(bytes), /*alignment=*/1);
}

Value StaticData::getString(Machine &machine, StringAttr text) {
  if (!text)
    return LLVM::ZeroOp::create(machine, machine.ptr);
  std::string &symbol = strings[text];
  if (symbol.empty()) {
    symbol = symbols.reserveName("name");
    addBytes(symbol, text.str() + '\0');
  }
  return machine.addressOf(symbol);
}

void StaticData::addStruct(Location loc, StringRef symbol, ArrayRef<Type> types,
                           unsigned alignment,
                           function_ref<SmallVector<Value>(Machine &)> build) {
  OpBuilder builder = symbols.atEnd();
  Type type = LLVM::LLVMStructType::getLiteral(loc.getContext(), types);
  auto global =
      LLVM::GlobalOp::create(builder, loc, type, /*isConstant=*/true,
                             LLVM::Linkage::Private, symbol, {}, alignment);
  Machine machine(symbols, loc);
  machine.createBlock(&global.getInitializerRegion());
  Value whole = LLVM::PoisonOp::create(machine, type);
  for (auto [index, field] : llvm::enumerate(build(machine)))
    whole = LLVM::InsertValueOp::create(machine, whole, field,
                                        static_cast<int64_t>(index));
  LLVM::ReturnOp::create(machine, whole);
}

static Value getCode(Machine &machine, LLVM::LLVMFuncOp function) {
  if (!function)
    return LLVM::ZeroOp::create(machine, machine.ptr);
  return machine.addressOf(function.getName());
}

std::string StaticData::addDescriptor(Location loc, LLVM::LLVMFuncOp call,
                                      LLVM::LLVMFuncOp resume, StringAttr name,
                                      unsigned tracedWords, unsigned rawWords) {
  std::string symbol = symbols.reserveName("descriptor");
  Machine types(symbols, loc);
  addStruct(loc, symbol,
            {types.ptr, types.ptr, types.ptr, types.i32, types.i32},
            alignof(abi::Descriptor), [&](Machine &m) -> SmallVector<Value> {
              return {getCode(m, call), getCode(m, resume), getString(m, name),
                      LLVM::ConstantOp::create(m, m.i32, tracedWords),
                      LLVM::ConstantOp::create(m, m.i32, rawWords)};
            });
  return symbol;
}

std::string StaticData::addStaticClosure(Location loc, StringRef descriptor) {
  std::string symbol = symbols.reserveName("closure");
  addStruct(loc, symbol, LLVM::LLVMPointerType::get(loc.getContext()),
            alignof(abi::Value), [&](Machine &m) -> SmallVector<Value> {
              return {
                  m.offset(m.addressOf(descriptor), abi::descriptorHeaderTag)};
            });
  return symbol;
}

void StaticData::finish(Location loc, LLVM::LLVMFuncOp callThunk) {
  Machine types(symbols, loc);
  OpBuilder builder = symbols.atEnd();
  int64_t size = std::max<int64_t>(static_cast<int64_t>(slotCount), 1);
  LLVM::GlobalOp::create(
      builder, loc, LLVM::LLVMArrayType::get(types.i64, size),
      /*isConstant=*/false, LLVM::Linkage::Internal, globalsSymbol,
      DenseIntElementsAttr::get(RankedTensorType::get(size, types.i64),
                                abi::undefinedValue));

  addStep(LiteralStep::End);
  addStruct(loc, programSymbol,
            {types.ptr, types.ptr, types.i64, types.ptr, types.ptr, types.i64,
             types.ptr},
            alignof(abi::Program), [&](Machine &m) -> SmallVector<Value> {
              auto text = [&](StringRef bytes) {
                return getString(m, m.getStringAttr(bytes));
              };
              return {text(sites),
                      text(names),
                      m.word(nameIndices.size()),
                      text(steps),
                      m.addressOf(globalsSymbol),
                      m.word(slotCount),
                      getCode(m, callThunk)};
            });
}
