//===- Literals.cpp - Building a module's literals ------------------------===//

#include "Runtime/Scheme/Literals.h"
#include "Runtime/Core/AddressMap.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Notation/NumberSyntax.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>

namespace segno::runtime {

/// As in Racket, literals with the same text are the same string.
static Value internString(AddressMap &strings, std::string_view text) {
  Value string = freeze(makeString(text));
  for (uint64_t hash = hashText(text);; hash += 2) {
    Value &known = strings[hash];
    if (!known)
      known = string;
    if (std::ranges::equal(getChars(known), getChars(string)))
      return known;
  }
}

Value parseNumberLiteral(std::string_view text) {
  return evaluateNumber(notation::scanNumber(text));
}

void buildLiterals(const uint8_t *next, Value *globals,
                   NumberParser parseNumber) {
  auto readWord = [&] {
    uint64_t word;
    memcpy(&word, next, sizeof(word));
    next += sizeof(word);
    return word;
  };
  auto readText = [&] {
    size_t size = readWord();
    next += size;
    return std::string_view(reinterpret_cast<const char *>(next - size), size);
  };

  Buffer<Value> stack;
  AddressMap strings;
  for (;;) {
    switch (LiteralStep(*next++)) {
    case LiteralStep::End:
      return strings.release();
    case LiteralStep::Word:
      stack.push(readWord());
      break;
    case LiteralStep::Flonum:
      stack.push(makeObject(Kind::Flonum, {readWord()}));
      break;
    case LiteralStep::String:
      stack.push(internString(strings, readText()));
      break;
    case LiteralStep::Number:
      stack.push(parseNumber(readText()));
      break;
    case LiteralStep::Pair: {
      Value rest = stack.pop();
      stack.back() = cons(stack.back(), rest);
      break;
    }
    case LiteralStep::Vector: {
      size_t first = stack.size() - readWord();
      Value vector = copyToObject(vectorKind, std::span(stack).subspan(first));
      stack.truncate(first);
      stack.push(freeze(vector));
      break;
    }
    case LiteralStep::Store:
      store(globals[readWord()], stack.pop());
      break;
    case LiteralStep::Load:
      stack.push(globals[readWord()]);
      break;
    }
  }
}

static void load(const Module *module, NumberParser parseNumber) {
  struct {
    uint64_t count, size;
  } names;
  memcpy(&names, module->languageData, sizeof(names));
  const char *text =
      static_cast<const char *>(module->languageData) + sizeof(names);
  addProgramNames(text, names.count);
  buildLiterals(reinterpret_cast<const uint8_t *>(text + names.size),
                module->globals, parseNumber);
}

} // namespace segno::runtime

void segno::abi::segno_load_literals(const Module *module) {
  runtime::load(module, runtime::parseNumberLiteral);
}

void segno::abi::segno_load_plain_literals(const Module *module) {
  runtime::load(module, nullptr);
}
