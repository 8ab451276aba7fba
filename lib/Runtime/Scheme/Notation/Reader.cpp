//===- Reader.cpp - read --------------------------------------------------===//
//
// Builds values from the tokens of Lexer.h. Open containers wait on a stack of
// their own, so nesting is not limited.
//
// A `#0#` inside the datum of its `#0=` is read as a placeholder. The places
// that hold one are noted, and filled when the whole datum has been read.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/AddressMap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Notation/Lexer.h"
#include "Runtime/Scheme/Notation/Printer.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Ports/Ports.h"
#include "Runtime/Scheme/Tables/Hashes.h"
#include "Runtime/Scheme/Text/Symbols.h"

namespace segno::runtime {

using namespace notation;
static_assert(endOfFile == endOfText);

/// What a step gives when it has not finished a datum.
static constexpr Value nothing = undefinedValue;

/// No text reads as a mutable pair, so one can stand for a label's datum.
static Value makePlaceholder() {
  return makeObject(mutablePairKind, {nothing, nothing});
}
static bool isPlaceholder(Value value) {
  return hasKind(value, mutablePairKind);
}
static Value &getTarget(Value placeholder) { return slot(placeholder, 0); }

namespace {
class Reader {
public:
  Reader(Value port, Dialect dialect) : port(port), lexer(*this, dialect) {}
  ~Reader() { labels.release(); }
  Value read();

  // The lexer's input.
  struct Position {};
  Position here() { return {}; }
  char32_t peek() { return peekChar(port); }
  char32_t take() { return readChar(port); }
  bool isLetter(char32_t c) { return isAlphabetic(c); }
  std::string_view getText() { return text.view(); }
  void addToText(char32_t c) { text.addChar(c); }
  void truncateText(size_t bytes) { text.truncate(bytes); }
  void dropText(size_t bytes) {
    text.truncate(std::shift_left(text.begin(), text.end(), ptrdiff_t(bytes)) -
                  text.begin());
  }
  [[noreturn]] void report(Mistake mistake, Position);

private:
  struct Frame {
    TokenKind kind;
    /// The opening bracket, or 0 for a prefix that takes one datum.
    char opener;
    /// A quotation's symbol, a hash's equivalence, a vector's length or a
    /// label's placeholder.
    Value detail;
    /// Where in `items` its elements start, and where a dot came.
    size_t first, dot = SIZE_MAX;
    /// Where a second dot came, or 0.
    size_t infixEnd = 0;
  };

  [[noreturn]] void failRead(const char *pattern, Value a = 0, Value b = 0);
  Value quoteText();
  Value step();
  Value readWord(bool canBeSymbol);
  Value open(TokenKind kind, char32_t opener = 0, Value detail = nothing);
  Value noteDot();
  Value close(char32_t closer);
  Value finishList(std::span<Value> elements, Value tail);
  Value finishVector(std::span<Value> elements, Value length);
  Value finishHash(std::span<Value> entries, Value equivalence);
  Value finishPrefix(const Frame &prefix, Value datum);
  Value openLabel(uint32_t number);
  Value findLabel(uint32_t number);
  void notePlace(Value &place);
  Value noteSlots(Value object);
  void closeCycles();

  Value port;
  Lexer<Reader, Position> lexer;
  Text text;
  Buffer<Frame> frames;
  Buffer<Value> items;

  /// From one more than a label's number to its placeholder.
  AddressMap labels;
  bool hasCycle = false;
  Buffer<Value *> places;
  /// Pairs of an empty hash and its entries, whose keys are not yet final.
  Value unfilledHashes = nullValue;
};
} // namespace

void Reader::failRead(const char *pattern, Value a, Value b) {
  text.release();
  frames.release();
  items.release();
  labels.release();
  places.release();
  fail(Fault::Read, pattern, a, b);
}

/// As much of the token as belongs in a message.
Value Reader::quoteText() {
  Text brief;
  printBriefly(brief, makeString(getText()), Style::Display);
  return makeString(brief.view());
}

void Reader::report(Mistake mistake, Position) {
  switch (mistake) {
  case Mistake::OpenComment:
    failRead("read: end of file in `#|` comment");
  case Mistake::OpenString:
    failRead("read: expected a closing `\"`");
  case Mistake::OpenHereString:
    failRead("read: found end-of-file before terminating `%a`", quoteText());
  case Mistake::OpenBar:
  case Mistake::OpenBackslash:
    failRead("read: end-of-file in a symbol");
  case Mistake::NoCharacter:
    failRead("read: expected a character after `#\\`");
  case Mistake::BadCharacter:
    failRead("read: bad character constant `#\\%a`", quoteText());
  case Mistake::BadEscape:
    failRead("read: unknown escape sequence \\%a in string", quoteText());
  }
  __builtin_unreachable();
}

//===----------------------------------------------------------------------===//
// Labels
//===----------------------------------------------------------------------===//

Value Reader::openLabel(uint32_t number) {
  if (labels.lookup(number + 1))
    failRead("read: multiple `#%a=` tags", makeCount(number));
  return open(TokenKind::Label, 0, labels[number + 1] = makePlaceholder());
}

Value Reader::findLabel(uint32_t number) {
  Value datum = labels.lookup(number + 1);
  if (!datum)
    failRead("read: no preceding `#%a=` for `#%a#`", makeCount(number),
             makeCount(number));
  while (isPlaceholder(datum) && getTarget(datum) != nothing)
    datum = getTarget(datum);
  hasCycle |= isPlaceholder(datum);
  return datum;
}

void Reader::notePlace(Value &place) {
  if (isPlaceholder(place))
    places.push(&place);
}

Value Reader::noteSlots(Value object) {
  if (hasCycle)
    for (Value &place : getSlots(object))
      notePlace(place);
  return object;
}

static Value addEntries(Value hash, Value entries) {
  for (Value entry : elementsOf(entries))
    hash = segno_hash_set(hash, car(entry), cdr(entry));
  return hash;
}

void Reader::closeCycles() {
  for (Value *place : places)
    while (isPlaceholder(*place))
      *place = getTarget(*place);
  for (Value unfilled : elementsOf(segno_reverse(unfilledHashes))) {
    Value hash = car(unfilled);
    Value filled = addEntries(hash, cdr(unfilled));
    std::ranges::copy(getSlots(filled), getSlots(hash).begin());
  }
}

//===----------------------------------------------------------------------===//
// Containers
//===----------------------------------------------------------------------===//

Value Reader::open(TokenKind kind, char32_t opener, Value detail) {
  frames.push({kind, char(opener), detail, items.size()});
  return nothing;
}

Value Reader::noteDot() {
  if (frames.empty() || frames.back().kind != TokenKind::Open ||
      frames.back().first == items.size() || frames.back().infixEnd)
    failRead("read: illegal use of `.`");
  Frame &list = frames.back();
  if (list.dot == SIZE_MAX) {
    list.dot = items.size();
    return nothing;
  }
  // (a . op . b) is (op a b).
  if (std::exchange(list.dot, SIZE_MAX) + 1 != items.size())
    failRead("read: illegal use of `.`");
  std::rotate(&items[list.first], &items.back(), items.end());
  list.infixEnd = items.size();
  return nothing;
}

Value Reader::finishList(std::span<Value> elements, Value tail) {
  Value list = makeList(elements, tail);
  if (hasCycle)
    for (Value pair = list; pair != tail; pair = cdr(pair)) {
      notePlace(car(pair));
      notePlace(cdr(pair));
    }
  return list;
}

/// The last element is repeated up to the length, if there is one.
Value Reader::finishVector(std::span<Value> elements, Value length) {
  if (length == nothing)
    return noteSlots(copyToObject(vectorKind, elements));
  if (compareNumbers(length, makeCount(elements.size())) < 0)
    failRead("read: vector length %a is too small, %a values provided", length,
             makeCount(elements.size()));
  Value vector = segno_make_vector(length, elements.empty() ? makeFixnum(0)
                                                            : elements.back());
  std::ranges::copy(elements, getSlots(vector).begin());
  return noteSlots(vector);
}

Value Reader::finishHash(std::span<Value> entries, Value equivalence) {
  if (!std::ranges::all_of(entries, isPair))
    failRead("read: expected a key and a value in a hash");
  Value hash = segno_make_trie(equivalence);
  Value list = makeList(entries, nullValue);
  if (!hasCycle)
    return addEntries(hash, list);
  unfilledHashes = cons(cons(hash, list), unfilledHashes);
  return hash;
}

Value Reader::close(char32_t closer) {
  if (frames.empty() || getCloser(frames.back().opener) != char(closer))
    failRead("read: unexpected `%a`", makeChar(closer));
  Frame frame = frames.pop();
  if ((frame.dot != SIZE_MAX && frame.dot + 1 != items.size()) ||
      (frame.infixEnd && frame.infixEnd == items.size()))
    failRead("read: illegal use of `.`");
  Value tail = frame.dot == SIZE_MAX ? nullValue : items.pop();
  std::span<Value> elements = std::span(items).subspan(frame.first);
  items.truncate(frame.first);
  if (frame.kind == TokenKind::Open)
    return finishList(elements, tail);
  return frame.kind == TokenKind::OpenVector
             ? finishVector(elements, frame.detail)
             : finishHash(elements, frame.detail);
}

Value Reader::finishPrefix(const Frame &prefix, Value datum) {
  switch (prefix.kind) {
  case TokenKind::Comment:
    return nothing;
  case TokenKind::Box:
    return noteSlots(makeObject(boxKind, {datum}));
  case TokenKind::Label:
    if (datum == prefix.detail)
      failRead("read: illegal placeholder cycle in value");
    return getTarget(prefix.detail) = datum;
  default:
    Value elements[] = {prefix.detail, datum};
    return finishList(elements, nullValue);
  }
}

//===----------------------------------------------------------------------===//
// Tokens
//===----------------------------------------------------------------------===//

Value Reader::readWord(bool canBeSymbol) {
  NumberSyntax number = scanNumber(getText());
  if (number.kind == NumberSyntax::Valid)
    return evaluateNumber(number);
  if (const char *fault = number.getFault())
    failRead("read: %a: `%a`", makeString(fault), quoteText());
  if (!canBeSymbol)
    failRead("read: bad syntax `%a`", quoteText());
  return internSymbol(getText());
}

/// Reads one token.
Value Reader::step() {
  auto [kind, start, value] = lexer.next();
  switch (kind) {
  case TokenKind::End:
    if (frames.empty())
      return eofValue;
    if (char opener = frames.back().opener)
      failRead("read: expected a `%a` to close `%a`",
               makeChar(getCloser(opener)), makeChar(opener));
    failRead("read: expected an element, found end-of-file");
  case TokenKind::Open:
    return open(kind, value);
  case TokenKind::Close:
    return close(value);
  case TokenKind::OpenVector:
    return open(kind, value,
                text.empty() ? nothing : evaluateNumber(scanNumber(getText())));
  case TokenKind::OpenHash:
    return open(
        kind, value,
        makeFixnum(std::ranges::find(hashMakers, getText()) - hashMakers));
  case TokenKind::Dot:
    return noteDot();
  case TokenKind::Word:
  case TokenKind::Hashed:
    return readWord(/*canBeSymbol=*/kind == TokenKind::Word);
  case TokenKind::Symbol:
    return internSymbol(getText());
  case TokenKind::Keyword:
    return internKeyword(getText());
  case TokenKind::String:
    return makeString(getText());
  case TokenKind::Character:
    return makeChar(value);
  case TokenKind::Boolean:
    return makeBoolean(value);
  case TokenKind::Abbreviation:
    return open(kind, 0, internSymbol(abbreviations[value].name));
  case TokenKind::Box:
  case TokenKind::Comment:
    return open(kind);
  case TokenKind::Label:
    return openLabel(value);
  case TokenKind::Reference:
    return findLabel(value);
  }
  __builtin_unreachable();
}

Value Reader::read() {
  for (;;) {
    Value datum = step();
    while (datum != nothing && !frames.empty() && !frames.back().opener)
      datum = finishPrefix(frames.pop(), datum);
    if (datum == nothing)
      continue;
    if (!frames.empty()) {
      items.push(datum);
      continue;
    }
    if (hasCycle)
      closeCycles();
    return datum;
  }
}

Value segno_read(Value port) {
  requireInputPort("read", port);
  return Reader(port, {}).read();
}

Value segno_read_r7rs(Value port) {
  requireInputPort("read", port);
  return Reader(port, {.r7rsCharacters = true, .r7rsStrings = true}).read();
}

} // namespace segno::runtime
