//===- Literals.cpp - Scheme's literals -----------------------------------===//

#include "Conversion/SchemeToLLVM/Literals.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;
using abi::Immediate;
using abi::LiteralStep;

uint64_t Literals::getNameIndex(StringAttr name) {
  auto [entry, isNew] = nameIndices.try_emplace(name, nameIndices.size());
  if (isNew)
    names.append(name.getValue()).push_back('\0');
  return entry->second;
}

std::optional<abi::Value> Literals::getImmediate(Attribute literal) {
  using Result = std::optional<abi::Value>;
  return llvm::TypeSwitch<Attribute, Result>(literal)
      .Case([](BoolAttr b) {
        return b.getValue() ? abi::trueValue : abi::falseValue;
      })
      .Case([](IntegerAttr n) { return abi::makeFixnum(n.getInt()); })
      .Case([](NullAttr) { return abi::nullValue; })
      .Case([](VoidAttr) { return abi::voidValue; })
      .Case([](EofAttr) { return abi::eofValue; })
      .Case([](UndefinedAttr) { return abi::undefinedValue; })
      .Case([](CharAttr c) {
        return makeImmediate(Immediate::Char, c.getCode());
      })
      .Case([&](SymbolAttr name) {
        return makeImmediate(Immediate::Symbol, getNameIndex(name.getText()));
      })
      .Case([&](KeywordAttr name) {
        return makeImmediate(Immediate::Keyword, getNameIndex(name.getText()));
      })
      .Default([](Attribute) { return std::nullopt; });
}

static std::string toBytes(uint64_t word) {
  auto bytes = llvm::bit_cast<std::array<char, sizeof(word)>>(word);
  return {bytes.begin(), bytes.end()};
}

void Literals::addStep(LiteralStep step, std::optional<uint64_t> operand) {
  steps.push_back(static_cast<char>(step));
  if (operand)
    steps += toBytes(*operand);
}

void Literals::addSteps(Attribute literal) {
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
      .Case([&](NumberAttr number) {
        hasNumberText = true;
        addText(LiteralStep::Number, number.getText());
      })
      .Case([&](ArrayAttr vector) {
        for (Attribute element : vector)
          addSteps(element);
        addStep(LiteralStep::Vector, vector.size());
      })
      .Case([&](ListAttr list) {
        for (Attribute element : list.getElements())
          addSteps(element);
        addSteps(list.getTail());
        steps.append(list.getElements().size(),
                     static_cast<char>(LiteralStep::Pair));
      });
}

uint64_t Literals::build(Attribute literal) {
  if (auto known = globals.find(literal); known != globals.end())
    return known->second;
  uint64_t slot = globals[literal] = host.addGlobal();
  auto distinct = dyn_cast<DistinctAttr>(literal);
  addSteps(distinct ? distinct.getReferencedAttr() : literal);
  addStep(LiteralStep::Store, slot);
  return slot;
}

Language::Word Literals::emit(WordBuilder &builder, Attribute literal) {
  if (std::optional<abi::Value> word = getImmediate(literal))
    return {builder.word(*word), /*isFixnum=*/(*word & 1) == 0};
  return {builder.load(host.locateGlobal(builder, build(literal)))};
}

Language::Startup Literals::finish() {
  addStep(LiteralStep::End);
  return {hasNumberText ? "segno_load_literals" : "segno_load_plain_literals",
          toBytes(nameIndices.size()) + toBytes(names.size()) + names + steps};
}
