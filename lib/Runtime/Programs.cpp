//===- Programs.cpp - Loading a compiled module ---------------------------===//

#include "Runtime/AddressMap.h"
#include "Runtime/Entry.h"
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

static void buildLiterals(const Program &program) {
  const uint8_t *next = program.literals;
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
      store(program.globals[readWord()], stack.pop());
      break;
    case LiteralStep::Load:
      stack.push(program.globals[readWord()]);
      break;
    }
  }
}

void loadProgram(const Program &program) {
  addProgramNames(program.names, program.nameCount);
  addGlobals({program.globals, program.globalCount});
  if (program.literals)
    buildLiterals(program);
}

} // namespace segno::runtime
