//===- Printer.cpp - Values with parts, as Racket spells them -------------===//
//
// A first pass finds two things. If the value has a cycle, every container that
// is reached twice gets a label. And `print` cannot quote a container that
// leads to a struct or set, but must spell it as a call. Neither pass recurses.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Notation/Printer.h"
#include "Runtime/Core/AddressMap.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Scheme/Data/Records.h"
#include "Runtime/Scheme/Tables/Hashes.h"
#include "Runtime/Scheme/Text/Symbols.h"

namespace segno::runtime {

/// Stands for the fields that a struct does not show.
static constexpr Value hiddenFields = makeHeader(Kind::Record, 0);

static bool isContainer(Value value) {
  if (!isObject(value))
    return isPair(value);
  Kind kind = getKind(value);
  return kind == vectorKind || kind == boxKind || kind == mutablePairKind ||
         kind == setKind || isHash(value) ||
         (kind == Kind::Record && isPartlyTransparent(value));
}

static bool hasNoLiteral(Value container) {
  return hasKind(container, Kind::Record) ||
         hasKind(container, mutablePairKind) || hasKind(container, setKind);
}

static std::span<Value> getElements(Value set) {
  std::span<HashEntry> entries = getEntriesToVisit(slot(set, 0));
  auto *keys = reinterpret_cast<Value *>(entries.data());
  for (size_t index = 0; index < entries.size(); ++index)
    keys[index] = entries[index].key;
  return {keys, entries.size()};
}

static std::span<Value> getParts(Value container) {
  if (isPair(container))
    return {&car(container), 2};
  if (getKind(container) == Kind::Record)
    return getVisibleFields(container, hiddenFields);
  if (getKind(container) == setKind)
    return getElements(container);
  if (!isHash(container))
    return getSlots(container);
  std::span<HashEntry> entries = getEntriesToPrint(container);
  return {reinterpret_cast<Value *>(entries.data()), 2 * entries.size()};
}

//===----------------------------------------------------------------------===//
// The first pass
//===----------------------------------------------------------------------===//

namespace {
class Shape {
public:
  Shape(Value root, Style style, size_t limit) {
    if (!isPlain(root, style, limit))
      explore(root);
  }
  ~Shape() { notes.release(); }

  bool isQuotable(Value value) const {
    return !(notes.lookup(value) & Unquotable);
  }
  /// One more than the label, or 0.
  uint64_t getLabel(Value value) const {
    return hasCycle ? notes.lookup(value) / FirstLabel : 0;
  }
  /// Returns whether this is the first call for the value.
  bool markPrinted(Value value) {
    bool isFirst = !(notes[value] & Printed);
    notes[value] |= Printed;
    return isFirst;
  }

private:
  enum Note : uint8_t {
    Open = 1,
    Closed = 2,
    Unquotable = 4,
    Printed = 8,
    FirstLabel = 16
  };

  static bool isPlain(Value root, Style style, size_t fuel);
  void explore(Value root);

  AddressMap notes;
  bool hasCycle = false;
};
} // namespace

/// Most values have no cycle and can be quoted, and need no table. Brent's
/// method finds a cycle, by comparing each container with one of its ancestors.
/// Gives up after `fuel` parts, or more than could be printed in memory.
bool Shape::isPlain(Value root, Style style, size_t fuel) {
  struct Visit {
    Value container;
    size_t depth;
  };
  Buffer<Visit> pending;
  pending.push({root, 1});
  Value ancestors[64];
  size_t seen = 0;
  while (!pending.empty()) {
    auto [container, depth] = pending.pop();
    Value &ancestor = ancestors[std::bit_width(depth)];
    if (std::has_single_bit(depth))
      ancestor = container;
    else if (ancestor == container)
      return false;
    std::span<Value> parts = getParts(container);
    if ((seen += parts.size()) > fuel || exceedsLimit(seen) ||
        (style == Style::Print && hasNoLiteral(container)))
      return false;
    // Cars before cdrs, so that a long list leaves nothing waiting.
    for (size_t index = parts.size(); index--;)
      if (isContainer(parts[index]))
        pending.push({parts[index], depth + 1});
  }
  return true;
}

void Shape::explore(Value root) {
  struct Frame {
    Value container;
    std::span<Value> parts;
  };
  Buffer<Frame> stack;
  uint64_t labelCount = 0;
  auto visit = [&](Value value) {
    uint64_t &note = notes[value];
    if (note == 0) {
      note = Open | (hasNoLiteral(value) ? Unquotable : 0);
      stack.push({value, getParts(value)});
      return;
    }
    if (note < FirstLabel)
      note += ++labelCount * FirstLabel;
    if (!(note & Closed))
      hasCycle = true;
    else if (note & Unquotable)
      notes[stack.back().container] |= Unquotable;
  };

  visit(root);
  while (!stack.empty()) {
    if (std::span<Value> &parts = stack.back().parts; !parts.empty()) {
      Value part = parts.front();
      parts = parts.subspan(1);
      if (isContainer(part))
        visit(part);
      continue;
    }
    uint64_t note = notes[stack.pop().container] |= Closed;
    if (!stack.empty() && (note & Unquotable))
      notes[stack.back().container] |= Unquotable;
  }
}

//===----------------------------------------------------------------------===//
// The second pass
//===----------------------------------------------------------------------===//

namespace {
class Printer {
public:
  Printer(Text &text, Shape &shape, size_t limit)
      : text(text), shape(shape), limit(limit) {}
  void run(Value root, Style style);

private:
  /// Something that is still to be printed.
  struct Task {
    enum Step : uint8_t {
      Datum,
      Parts,
      Entries,
      EntryValue,
      Tail,
      MutableTail
    };
    Step step;
    Style style;
    /// What comes before the next part, if not 0, and after the last.
    char separator, closer;
    const Value *next, *end;
  };

  void pushDatum(const Value &value, Style style) {
    tasks.push({Task::Datum, style, 0, 0, &value, nullptr});
  }
  void pushParts(std::span<const Value> parts, Style style, char separator,
                 char closer, Task::Step step = Task::Parts) {
    tasks.push({step, style, separator, closer, parts.data(),
                parts.data() + parts.size()});
  }
  void pushPair(const Value *pair, Task::Step step, Style style) {
    tasks.push({step, style, 0, 0, pair + 1, nullptr});
    pushDatum(*pair, style);
  }

  const char *findAbbreviation(Value pair, Style style) const;
  bool continuesList(Value rest, Style style) const {
    return isPair(rest) && !findAbbreviation(rest, style) &&
           !shape.getLabel(rest);
  }
  void printDatum(Value value, Style style);
  void printPair(Value pair, Style style);
  void printElements(Value pair, Style style);
  void printCall(Value object);
  void printLiteral(Value object, Style style);
  void printNextPart(Task task);
  void printTail(Task task);

  Text &text;
  Shape &shape;
  size_t limit;
  Buffer<Task> tasks;
};
} // namespace

const char *Printer::findAbbreviation(Value pair, Style style) const {
  if (style != Style::Quoted || !isSymbol(car(pair)) || !isPair(cdr(pair)) ||
      cdr(cdr(pair)) != nullValue || shape.getLabel(cdr(pair)))
    return nullptr;
  for (notation::Abbreviation abbreviation : notation::abbreviations)
    if (getSpelling(car(pair)) == abbreviation.name)
      return abbreviation.prefix;
  return nullptr;
}

void Printer::printPair(Value pair, Style style) {
  if (const char *prefix = findAbbreviation(pair, style)) {
    Value &operand = car(cdr(pair));
    text.add(prefix);
    if (text.back() == ',' && isSymbol(operand) && *getName(operand) == '@')
      text.push(' ');
    return pushDatum(operand, style);
  }
  text.push('(');
  if (style == Style::Print) {
    Value end = cdr(pair);
    while (isPair(end) && !shape.getLabel(end))
      end = cdr(end);
    text.add(end == nullValue   ? "list "
             : end == cdr(pair) ? "cons "
                                : "list* ");
  }
  printElements(pair, style);
}

/// Prints the atoms at the start of a list at once, and leaves tasks for the
/// rest.
void Printer::printElements(Value pair, Style style) {
  while (!isContainer(car(pair)) && text.size() <= limit) {
    printAtom(text, car(pair), style);
    if (!continuesList(cdr(pair), style))
      return tasks.push({Task::Tail, style, 0, 0, &cdr(pair), nullptr});
    text.push(' ');
    pair = cdr(pair);
  }
  pushPair(&car(pair), Task::Tail, style);
}

void Printer::printTail(Task task) {
  Value rest = *task.next;
  bool isMutable = task.step == Task::MutableTail;
  char closer = isMutable ? '}' : ')';
  if (rest == nullValue)
    return text.push(closer);
  text.push(' ');
  if (!isMutable && continuesList(rest, task.style))
    return printElements(rest, task.style);
  if (isMutable && hasKind(rest, mutablePairKind) && !shape.getLabel(rest))
    return pushPair(&slot(rest, 0), task.step, task.style);
  if (task.style != Style::Print)
    text.add(". ");
  pushParts({task.next, 1}, task.style, 0, closer);
}

/// The name of the procedure that makes the object.
static void addMaker(Text &text, Value object) {
  auto addEquivalence = [&](Value hash) {
    constexpr const char *suffixes[] = {"eq", "eqv", ""};
    text.add(suffixes[int(getEquivalence(hash))]);
  };
  switch (getKind(object)) {
  case Kind::Record:
    text.add(getName(slot(slot(object, 0), TypeName)));
    return;
  case vectorKind:
    text.add("vector");
    return;
  case boxKind:
    text.add("box");
    return;
  case mutablePairKind:
    text.add("mcons");
    return;
  case setKind:
    text.add(hasKind(slot(object, 0), hashTableKind) ? "mutable-set" : "set");
    return addEquivalence(slot(object, 0));
  default:
    text.add("hash");
    return addEquivalence(object);
  }
}

void Printer::printCall(Value object) {
  addMaker(text.add("("), object);
  pushParts(getParts(object), Style::Print, ' ', ')');
}

void Printer::printLiteral(Value object, Style style) {
  std::span<Value> parts = getParts(object);
  switch (getKind(object)) {
  case vectorKind:
    text.add("#(");
    return pushParts(parts, style, 0, ')');
  case boxKind:
    text.add("#&");
    return pushDatum(parts[0], style);
  case mutablePairKind:
    text.add("{");
    return pushPair(parts.data(), Task::MutableTail, style);
  case Kind::Record:
    addMaker(text.add("#(struct:"), object);
    return pushParts(parts, style, ' ', ')');
  case setKind:
    addMaker(text.add("#<"), object);
    text.push(':');
    return pushParts(parts, style, ' ', '>');
  default:
    addMaker(text.add("#"), object);
    text.push('(');
    return pushParts(parts, style, 0, ')', Task::Entries);
  }
}

void Printer::printNextPart(Task task) {
  if (task.next == task.end)
    return text.push(task.closer);
  if (task.separator)
    text.push(task.separator);
  const Value *part = task.next;
  task.next += task.step == Task::Entries ? 2 : 1;
  task.separator = ' ';
  tasks.push(task);
  if (task.step == Task::Parts)
    return pushDatum(*part, task.style);
  text.push('(');
  tasks.push({Task::EntryValue, task.style, 0, 0, part + 1, nullptr});
  pushDatum(*part, task.style);
}

void Printer::printDatum(Value value, Style style) {
  if (value == hiddenFields) {
    text.add("...");
    return;
  }
  if (!isContainer(value))
    return printAtom(text, value, style);
  if (uint64_t label = shape.getLabel(value)) {
    bool isFirst = shape.markPrinted(value);
    text.add("#").addInteger(int64_t(label - 1)).add(isFirst ? "=" : "#");
    if (!isFirst)
      return;
  }
  if (style == Style::Print && shape.isQuotable(value)) {
    text.push('\'');
    style = Style::Quoted;
  }
  if (isPair(value))
    printPair(value, style);
  else if (style == Style::Print)
    printCall(value);
  else
    printLiteral(value, style);
}

void Printer::run(Value root, Style style) {
  printDatum(root, style);
  while (!tasks.empty() && text.size() <= limit) {
    switch (Task task = tasks.pop(); task.step) {
    case Task::Datum:
      printDatum(*task.next, task.style);
      break;
    case Task::Parts:
    case Task::Entries:
      printNextPart(task);
      break;
    case Task::EntryValue:
      text.add(" . ");
      pushParts({task.next, 1}, task.style, 0, ')');
      break;
    case Task::Tail:
    case Task::MutableTail:
      printTail(task);
      break;
    }
  }
}

void print(Text &text, Value value, Style style, size_t limit) {
  if (!isContainer(value))
    return printAtom(text, value, style);
  Shape shape(value, style, limit);
  Printer(text, shape, limit).run(value, style);
}

void printBriefly(Text &text, Value value, Style style) {
  constexpr size_t width = 256, maxCharBytes = 4;
  constexpr std::string_view ellipsis = "...";
  Text whole;
  print(whole, value, style, width * maxCharBytes);
  std::span<char32_t> chars = getChars(makeString(whole.view()));
  if (chars.size() <= width)
    text.addChars(chars);
  else
    text.addChars(chars.first(width - ellipsis.size())).add(ellipsis);
}

} // namespace segno::runtime
