//===- Output.cpp - display, write, print and format ----------------------===//

#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Notation/Printer.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Ports/Ports.h"
#include "Runtime/Scheme/Text/Symbols.h"

namespace segno::runtime {

static Value printTo(const char *who, Value port, Value value, Style style) {
  requireOutputPort(who, port);
  Text text;
  print(text, value, style);
  writeText(port, text);
  return voidValue;
}

Value segno_display(Value value, Value port) {
  return printTo("display", port, value, Style::Display);
}
Value segno_write(Value value, Value port) {
  return printTo("write", port, value, Style::Write);
}
Value segno_print(Value value, Value port) {
  return printTo("print", port, value, Style::Print);
}

Value segno_print_line(Value value) {
  if (value == voidValue)
    return voidValue;
  Value port = segno_standard_port(makeFixnum(1));
  segno_print(value, port);
  return segno_display(makeChar('\n'), port);
}

//===----------------------------------------------------------------------===//
// format
//===----------------------------------------------------------------------===//

namespace {
/// Splits a pattern into characters and directives.
struct PatternCursor {
  const char *who;
  std::span<char32_t> rest;

  struct Piece {
    /// A lower-case directive that takes an argument, or else 0.
    char directive;
    /// The character to copy, or `endOfFile` for none.
    char32_t literal = endOfFile;
    bool isBrief = false;
  };
  Piece next() {
    char32_t c = take();
    return c == '~' ? takeDirective() : Piece{0, c};
  }

private:
  Piece takeDirective();
  char32_t take();
  void skipSpaces();
};
} // namespace

char32_t PatternCursor::take() {
  if (rest.empty())
    fail(Fault::Contract,
         "%s: ill-formed pattern string\n  explanation: tag `~` not allowed at "
         "end",
         who);
  char32_t c = rest.front();
  rest = rest.subspan(1);
  return c;
}

/// Skips white space, with at most one line break.
void PatternCursor::skipSpaces() {
  for (int breaks = 0; !rest.empty() && isWhitespace(rest.front()); take())
    if (rest.front() == '\n' && ++breaks == 2)
      return;
}

PatternCursor::Piece PatternCursor::takeDirective() {
  if (!rest.empty() && (rest.front() == 'a' || rest.front() == 's'))
    return {char(take())};
  if (!rest.empty() && isWhitespace(rest.front())) {
    skipSpaces();
    return {0};
  }
  char32_t tag = take();
  bool isBrief = tag == '.';
  if (isBrief)
    tag = take();
  char32_t c = toLowerCase(tag);
  if (!isBrief && (c == '~' || c == 'n' || c == '%'))
    return {0, c == '~' ? c : U'\n'};
  if (c == 0 || c >= 0x80 || !strchr(isBrief ? "asv" : "asvecbox", int(c)))
    fail(Fault::Contract,
         "%s: ill-formed pattern string\n  explanation: tag `~%a` not allowed",
         who, makeChar(tag));
  return {char(c), endOfFile, isBrief};
}

static unsigned getRadix(char directive) {
  return directive == 'b'   ? 2
         : directive == 'o' ? 8
         : directive == 'x' ? 16
                            : 0;
}

static void checkArguments(PatternCursor cursor, Value arguments) {
  size_t needed = 0, given = requireList(cursor.who, arguments);
  for (ListCursor next = elementsOf(arguments); !cursor.rest.empty();) {
    char directive = cursor.next().directive;
    if (!directive || ++needed > given)
      continue;
    if (directive == 'c')
      requireChar(cursor.who, *next);
    if (getRadix(directive))
      require(isNumber(*next) && !isFlonum(*next), cursor.who, "exact?", *next);
    ++next;
  }
  if (needed == given)
    return;
  Text text;
  text.add(given ? "; arguments were:" : "");
  for (Value argument : elementsOf(arguments))
    printBriefly(text.add(" "), argument);
  Value shown = makeString(text.view());
  text.release();
  fail(Fault::Contract, "%s: format string requires %d arguments, given %d%a",
       cursor.who, needed, given, shown);
}

Value segno_format(Value who, Value pattern, Value arguments) {
  PatternCursor cursor = {getName(who), requireString(getName(who), pattern)};
  checkArguments(cursor, arguments);
  Text text;
  while (!cursor.rest.empty()) {
    auto [directive, literal, isBrief] = cursor.next();
    if (literal != endOfFile)
      text.addChar(literal);
    if (!directive)
      continue;
    Value argument = car(arguments);
    arguments = cdr(arguments);
    Style style = directive == 's'                       ? Style::Write
                  : directive == 'v' || directive == 'e' ? Style::Print
                                                         : Style::Display;
    if (unsigned radix = getRadix(directive))
      printNumber(text, argument, radix);
    else if (isBrief || directive == 'e')
      printBriefly(text, argument, style);
    else
      print(text, argument, style);
  }
  return makeString(text.view());
}

} // namespace segno::runtime
