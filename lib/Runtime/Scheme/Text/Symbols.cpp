//===- Symbols.cpp - The table of names -----------------------------------===//
//
// A symbol is an index, so compiled code compares with a constant. The names in
// the program come first, and stay. One made at run time is freed when no
// symbol or keyword refers to it.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Text/Symbols.h"
#include "Runtime/Core/AddressMap.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/WeakTable.h"

#include <algorithm>

namespace segno::runtime {

namespace {
struct Name {
  const char *text;
  uint32_t size;
  bool isInterned;

  std::string_view view() const { return {text, size}; }
};
} // namespace

static WeakTable<Name> names;
static size_t programNameCount;
/// From a hash to an index plus one. Names that collide take the next hash.
/// Only a program that makes symbols at run time fills it.
static AddressMap indices;
static size_t indexedCount;

static uint64_t &findEntry(std::string_view text) {
  for (uint64_t hash = hashText(text);; hash += 2) {
    uint64_t &found = indices[hash];
    if (found == 0 || names[found - 1].view() == text)
      return found;
  }
}

const char *copyName(std::string_view name) {
  auto *copy = static_cast<char *>(allocateBlock(name.size() + 1));
  *std::ranges::copy(name, copy).out = '\0';
  noteFreshBytes(name.size() + 4 * sizeof(Name));
  return copy;
}

void releaseName(std::string_view copy) {
  deallocate(const_cast<char *>(copy.data()), copy.size() + 1);
}

static void sweepNames() {
  names.sweep(programNameCount, [](Name name) {
    // An entry may lie on the way to another, so all are indexed afresh.
    if (name.isInterned) {
      indices.release();
      indexedCount = 0;
    }
    releaseName(name.view());
    return true;
  });
  indexedCount = std::min(indexedCount, names.size());
}

static size_t addName(std::string_view text, bool isInterned) {
  names.watch(Immediate::Symbol, sweepNames);
  names.watch(Immediate::Keyword, sweepNames);
  return names.add({copyName(text), uint32_t(text.size()), isInterned});
}

static size_t intern(std::string_view text) {
  for (; indexedCount < names.size(); ++indexedCount)
    if (names[indexedCount].isInterned)
      findEntry(names[indexedCount].view()) = indexedCount + 1;
  uint64_t &found = findEntry(text);
  if (found == 0) {
    found = addName(text, /*isInterned=*/true) + 1;
    indexedCount = names.size();
  }
  return found - 1;
}

void addProgramNames(const char *next, size_t count) {
  for (size_t index = 0; index < count; ++index) {
    std::string_view text = next;
    if (index == names.size())
      names.add({next, uint32_t(text.size()), /*isInterned=*/true});
    else if (!names[index].isInterned || names[index].view() != text)
      segno_fail("error: only one module in a process can use symbols");
    next += text.size() + 1;
  }
  programNameCount = std::max(programNameCount, count);
}

Value internSymbol(std::string_view name) {
  return makeImmediate(Immediate::Symbol, intern(name));
}

Value internKeyword(std::string_view name) {
  return makeImmediate(Immediate::Keyword, intern(name));
}

std::string_view getSpelling(Value symbol) {
  return names[getPayload(symbol)].view();
}

static Value makeUninterned(const Text &name) {
  return makeImmediate(Immediate::Symbol,
                       addName(name.view(), /*isInterned=*/false));
}

Value segno_string_to_symbol(Value string) {
  return internSymbol(Text(requireString("string->symbol", string)).view());
}

Value segno_string_to_keyword(Value string) {
  return internKeyword(Text(requireString("string->keyword", string)).view());
}

Value segno_string_to_uninterned_symbol(Value string) {
  return makeUninterned(
      Text(requireString("string->uninterned-symbol", string)));
}

Value segno_symbol_to_string(Value symbol) {
  require(isSymbol(symbol), "symbol->string", "symbol?", symbol);
  return makeString(getSpelling(symbol));
}

Value segno_keyword_to_string(Value keyword) {
  require(isKeyword(keyword), "keyword->string", "keyword?", keyword);
  return makeString(getSpelling(keyword));
}

Value segno_is_symbol_interned(Value symbol) {
  require(isSymbol(symbol), "symbol-interned?", "symbol?", symbol);
  return makeBoolean(names[getPayload(symbol)].isInterned);
}

Value segno_gensym(Value base) {
  static int64_t count;
  require(isSymbol(base) || isString(base), "gensym", "(or/c symbol? string?)",
          base);
  Text name;
  if (isSymbol(base))
    name.add(getSpelling(base));
  else
    name.addChars(getChars(base));
  return makeUninterned(name.addInteger(++count));
}

} // namespace segno::runtime
