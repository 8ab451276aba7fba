//===- Reader.cpp - read --------------------------------------------------===//
//
// Open containers wait on a stack of their own, so nesting is not limited.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Faults.h"
#include "Runtime/Hashes.h"
#include "Runtime/Lists.h"
#include "Runtime/Numbers.h"
#include "Runtime/Ports.h"
#include "Runtime/Printer.h"
#include "Runtime/Symbols.h"

#include <algorithm>
#include <utility>

namespace segno::runtime {

/// What a step gives when it has not finished a datum.
static constexpr Value nothing = undefinedValue;

namespace {
class Reader {
public:
  explicit Reader(Value port) : port(port) {}
  Value read();

private:
  struct Frame {
    enum Form : uint8_t { List, Vector, Hash, Box, Quotation, Comment } form;
    /// The opening bracket, or 0 for a prefix that takes one datum.
    char opener;
    /// The quotation's symbol, or the hash's equivalence.
    Value detail;
    /// Where in `items` its elements start, and where a dot came.
    size_t first, dot = SIZE_MAX;
    /// Where a second dot came, or 0.
    size_t infixEnd = 0;
  };

  [[noreturn]] void failRead(const char *pattern, Value a = 0, Value b = 0);
  bool take(char32_t c) { return peekChar(port) == c && readChar(port); }
  Value open(Frame::Form form, char32_t opener = 0, Value detail = nothing);
  Value openQuotation(char32_t c, const char *start);
  Value close(char32_t closer);
  Value makeHash(Value equivalence, std::span<Value> entries);
  Value step();
  Value readDispatch();
  bool readToken();
  Value noteDot();
  Value readAtom();
  char32_t readCode(char32_t code, unsigned radix, int maxDigits);
  Value readString();
  Value readCharacter();
  void skipBlockComment();

  Value port;
  Buffer<Frame> frames;
  Buffer<Value> items;
  Text token;
};
} // namespace

void Reader::failRead(const char *pattern, Value a, Value b) {
  frames.release();
  items.release();
  token.release();
  fail(Fault::Read, pattern, a, b);
}

static char32_t getCloser(char32_t opener) {
  return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

//===----------------------------------------------------------------------===//
// Atoms
//===----------------------------------------------------------------------===//

/// Adds to `token` up to a delimiter. Returns whether any of it was quoted.
bool Reader::readToken() {
  bool wasQuoted = false, inBars = false;
  while (inBars ||
         (peekChar(port) != endOfFile && !isDelimiter(peekChar(port)))) {
    char32_t c = readChar(port);
    bool isEscape = c == '\\' && !inBars;
    wasQuoted |= c == '|' || isEscape;
    if (c == '|') {
      inBars = !inBars;
      continue;
    }
    if (isEscape)
      c = readChar(port);
    if (c == endOfFile)
      failRead("read: end-of-file in a symbol");
    token.addChar(c);
  }
  return wasQuoted;
}

Value Reader::noteDot() {
  if (frames.empty() || frames.back().form != Frame::List ||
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

Value Reader::readAtom() {
  if (readToken())
    return internSymbol(token.view());
  if (token.view() == ".")
    return noteDot();
  Value number = parseNumber(token.view(), 10);
  return number != falseValue ? number : internSymbol(token.view());
}

static unsigned getDigit(char32_t c) {
  if (c >= '0' && c <= '9')
    return c - '0';
  return (c | 32) >= 'a' && (c | 32) <= 'f' ? (c | 32) - 'a' + 10 : ~0U;
}

char32_t Reader::readCode(char32_t code, unsigned radix, int maxDigits) {
  while (maxDigits-- && getDigit(peekChar(port)) < radix)
    code = code * radix + getDigit(readChar(port));
  if (!isScalarValue(code))
    failRead("read: bad character code");
  return code;
}

static int countHexDigits(char32_t letter) {
  return letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
}

Value Reader::readString() {
  for (char32_t c; (c = readChar(port)) != '"';) {
    bool isEscape = c == '\\';
    if (isEscape)
      c = readChar(port);
    if (c == endOfFile)
      failRead("read: expected a closing `\"`");
    if (!isEscape || c == '\'') {
      token.addChar(c);
    } else if (getDigit(c) < 8) {
      token.addChar(readCode(getDigit(c), 8, 2));
    } else if (countHexDigits(c) && getDigit(peekChar(port)) < 16) {
      token.addChar(readCode(0, 16, countHexDigits(c)));
    } else if (c != '\n') {
      size_t index = 0;
      while (index < stringEscapes.size() &&
             char32_t(stringEscapes[index]) != c)
        index += 2;
      if (index == stringEscapes.size())
        failRead("read: unknown escape sequence \\%a in string", makeChar(c));
      token.push(stringEscapes[index + 1]);
    }
  }
  return makeString(token.view());
}

Value Reader::readCharacter() {
  char32_t c = readChar(port), next = peekChar(port);
  if (c == endOfFile)
    failRead("read: expected a character after `#\\`");
  if (c != 'x' && countHexDigits(c) && getDigit(next) < 16)
    return makeChar(readCode(0, 16, countHexDigits(c)));
  if (getDigit(c) < 4 && getDigit(next) < 8)
    return makeChar(readCode(getDigit(c), 8, 2));
  if (next == endOfFile || !isAlphabetic(c) || !isAlphabetic(next))
    return makeChar(c);
  token.addChar(toLowerCase(c));
  while (peekChar(port) != endOfFile && isAlphabetic(peekChar(port)))
    token.addChar(toLowerCase(readChar(port)));
  for (NamedChar named : getNamedChars())
    if (token.view() == named.name)
      return makeChar(named.code);
  failRead("read: bad character constant `#\\%a`", makeString(token.view()));
}

//===----------------------------------------------------------------------===//
// Containers
//===----------------------------------------------------------------------===//

Value Reader::open(Frame::Form form, char32_t opener, Value detail) {
  frames.push({form, char(opener), detail, items.size()});
  return nothing;
}

Value Reader::openQuotation(char32_t c, const char *start) {
  token.add(start).addChar(c).add(c == ',' && take('@') ? "@" : "");
  const Abbreviation *found = getAbbreviations().data();
  while (token.view() != found->prefix)
    ++found;
  return open(Frame::Quotation, 0, internSymbol(found->name));
}

Value Reader::makeHash(Value equivalence, std::span<Value> entries) {
  Value hash = segno_make_trie(equivalence);
  for (Value entry : entries) {
    if (!isPair(entry))
      failRead("read: expected a key and a value in a hash");
    hash = segno_hash_set(hash, car(entry), cdr(entry));
  }
  return hash;
}

Value Reader::close(char32_t closer) {
  if (frames.empty() || getCloser(frames.back().opener) != closer)
    failRead("read: unexpected `%a`", makeChar(closer));
  Frame frame = frames.pop();
  if ((frame.dot != SIZE_MAX && frame.dot + 1 != items.size()) ||
      (frame.infixEnd && frame.infixEnd == items.size()))
    failRead("read: illegal use of `.`");
  Value tail = frame.dot == SIZE_MAX ? nullValue : items.pop();
  std::span<Value> elements = std::span(items).subspan(frame.first);
  items.truncate(frame.first);
  return frame.form == Frame::List     ? makeList(elements, tail)
         : frame.form == Frame::Vector ? copyToObject(Kind::Vector, elements)
                                       : makeHash(frame.detail, elements);
}

void Reader::skipBlockComment() {
  for (size_t depth = 1; depth > 0;) {
    char32_t c = readChar(port);
    if (c == endOfFile)
      failRead("read: end of file in `#|` comment");
    depth += c == '#' && take('|');
    depth -= c == '|' && take('#');
  }
}

/// Reads what follows a `#`.
Value Reader::readDispatch() {
  char32_t c = peekChar(port);
  if (getCloser(c))
    return open(Frame::Vector, readChar(port));
  if (c == '\'' || c == '`' || c == ',')
    return openQuotation(readChar(port), "#");
  if (take('\\'))
    return readCharacter();
  if (take('&'))
    return open(Frame::Box);
  if (take(';'))
    return open(Frame::Comment);
  if (take('|')) {
    skipBlockComment();
    return nothing;
  }
  if (take(':')) {
    readToken();
    return internKeyword(token.view());
  }
  token.push('#');
  readToken();
  std::string_view word = token.view();
  if (word == "#t" || word == "#true" || word == "#T")
    return trueValue;
  if (word == "#f" || word == "#false" || word == "#F")
    return falseValue;
  if (word.starts_with("#%"))
    return internSymbol(word);
  constexpr const char *hashes[] = {"#hasheq", "#hasheqv", "#hash"};
  for (size_t index = 0; index < std::size(hashes); ++index)
    if (word == hashes[index] && getCloser(peekChar(port)))
      return open(Frame::Hash, readChar(port), makeCount(index));
  Value number = parseNumber(word, 10);
  if (number == falseValue)
    failRead("read: bad syntax `%a`", makeString(word));
  return number;
}

/// Reads one token.
Value Reader::step() {
  token.truncate(0);
  char32_t c = peekChar(port);
  if (c == endOfFile) {
    if (frames.empty())
      return eofValue;
    if (char32_t opener = frames.back().opener)
      failRead("read: expected a `%a` to close `%a`",
               makeChar(getCloser(opener)), makeChar(opener));
    failRead("read: expected an element, found end-of-file");
  }
  if (c != '#' && !isDelimiter(c))
    return readAtom();
  readChar(port);
  if (c == ';')
    while (c != '\n' && c != endOfFile)
      c = readChar(port);
  if (c == endOfFile || isWhitespace(c))
    return nothing;
  if (c == '#')
    return readDispatch();
  if (c == '"')
    return readString();
  if (c == '\'' || c == '`' || c == ',')
    return openQuotation(c, "");
  return getCloser(c) ? open(Frame::List, c) : close(c);
}

Value Reader::read() {
  for (;;) {
    Value datum = step();
    while (datum != nothing && !frames.empty() && !frames.back().opener) {
      Frame prefix = frames.pop();
      datum = prefix.form == Frame::Comment ? nothing
              : prefix.form == Frame::Box
                  ? makeObject(Kind::Box, {datum})
                  : cons(prefix.detail, cons(datum, nullValue));
    }
    if (datum == nothing)
      continue;
    if (frames.empty())
      return datum;
    items.push(datum);
  }
}

Value segno_read(Value port) {
  requireInputPort("read", port);
  return Reader(port).read();
}

} // namespace segno::runtime
