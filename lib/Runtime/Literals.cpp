//===- Literals.cpp - Building a module's literals ------------------------===//

#include "Runtime/Literals.h"
#include "Runtime/AddressMap.h"
#include "Runtime/Heap.h"
#include "Runtime/NumberSyntax.h"
#include "Runtime/Numbers.h"
#include "Runtime/Symbols.h"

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

void buildLiterals(const uint8_t *next, Value *globals) {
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
      stack.push(evaluateNumber(notation::scanNumber(readText())));
      break;
    case LiteralStep::Pair: {
      Value rest = stack.pop();
      stack.back() = cons(stack.back(), rest);
      break;
    }
    case LiteralStep::Vector: {
      size_t first = stack.size() - readWord();
      Value vector =
          copyToObject(Kind::Vector, std::span(stack).subspan(first));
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

} // namespace segno::runtime

void segno::abi::segno_load_literals(const Module *module) {
  struct {
    uint64_t count, size;
  } names;
  memcpy(&names, module->languageData, sizeof(names));
  const char *text =
      static_cast<const char *>(module->languageData) + sizeof(names);
  runtime::addProgramNames(text, names.count);
  runtime::buildLiterals(reinterpret_cast<const uint8_t *>(text + names.size),
                         module->globals);
}
