//===- Atoms.cpp - The spelling of values without parts -------------------===//

#include "Runtime/Scheme/Notation/NumberSyntax.h"
#include "Runtime/Scheme/Notation/Printer.h"
#include "Runtime/Scheme/Numbers/Numbers.h"
#include "Runtime/Scheme/Ports/Ports.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <cstdio>

namespace segno::runtime {

using namespace notation;

static void writeCodePoint(Text &text, char32_t c) {
  char escape[16];
  snprintf(escape, sizeof(escape), c > 0xFFFF ? "\\U%08X" : "\\u%04X",
           unsigned(c));
  text.add(escape);
}

static void writeChar(Text &text, char32_t c) {
  for (NamedChar named : namedChars)
    if (named.code == c && named.isWritten) {
      text.add("#\\").add(named.name);
      return;
    }
  if (isGraphic(c))
    text.add("#\\").addChar(c);
  else
    writeCodePoint(text.add("#"), c);
}

static char findEscape(char32_t c) {
  for (StringEscape escape : stringEscapes)
    if (escape.code == c)
      return escape.letter;
  return 0;
}

static void writeString(Text &text, Value string) {
  text.push('"');
  for (char32_t c : getChars(string)) {
    if (c >= ' ' && c <= '~' && c != '"' && c != '\\') {
      text.push(char(c));
      continue;
    }
    bool isBlank = isWhitespace(c) && c != 0x85 && c != 0x2028 && c != 0x2029;
    if (char letter = findEscape(c))
      text.add("\\").push(letter);
    else if (isBlank || isGraphic(c))
      text.addChar(c);
    else
      writeCodePoint(text, c);
  }
  text.push('"');
}

static bool isSpecial(char32_t c) {
  return isDelimiter(c) || c == '|' || c == '\\';
}

/// Quotes a name that would read as something else.
static void writeName(Text &text, std::string_view name, bool isSymbol) {
  bool startsWithHash = name.starts_with('#') && !name.starts_with("#%");
  bool needsQuotes =
      name == "." || startsWithHash ||
      (isSymbol &&
       (name.empty() || scanNumber(name).kind != NumberSyntax::NotNumber));
  for (std::string_view rest = name; !rest.empty();)
    needsQuotes |= isSpecial(takeChar(rest));
  if (name.find('|') == std::string_view::npos) {
    const char *quote = needsQuotes ? "|" : "";
    text.add(quote).add(name).add(quote);
    return;
  }
  if (startsWithHash)
    text.push('\\');
  while (!name.empty()) {
    char32_t c = takeChar(name);
    text.add(isSpecial(c) ? "\\" : "").addChar(c);
  }
}

static void printOpaque(Text &text, Value value) {
  text.add("#<");
  if (isProcedure(value)) {
    std::string_view name = getProcedureName(value);
    text.add(name.empty() ? "procedure" : "procedure:").add(name);
  } else if (isInputPort(value) || isOutputPort(value)) {
    text.add(isInputPort(value) ? "input" : "output").add("-port:");
    text.add(getPortName(value));
  } else if (hasKind(value, Kind::Record)) {
    text.add(getSpelling(slot(slot(value, 0), TypeName)));
  } else {
    text.add(value == voidValue        ? "void"
             : value == eofValue       ? "eof"
             : value == undefinedValue ? "undefined"
                                       : "value");
  }
  text.push('>');
}

void printAtom(Text &text, Value value, Style style) {
  if (isFixnum(value)) {
    text.addInteger(getFixnum(value));
    return;
  }
  bool isPlain = style == Style::Display;
  if (style == Style::Print &&
      (isSymbol(value) || isKeyword(value) || value == nullValue))
    text.push('\'');
  if (isKeyword(value))
    text.add("#:");

  if (isNumber(value))
    printNumber(text, value);
  else if (isString(value) && isPlain)
    text.addChars(getChars(value));
  else if (isString(value))
    writeString(text, value);
  else if (isChar(value) && isPlain)
    text.addChar(getPayload(value));
  else if (isChar(value))
    writeChar(text, getPayload(value));
  else if ((isSymbol(value) || isKeyword(value)) && isPlain)
    text.add(getSpelling(value));
  else if (isSymbol(value) || isKeyword(value))
    writeName(text, getSpelling(value), isSymbol(value));
  else if (value == falseValue || value == trueValue)
    text.add(value == trueValue ? "#t" : "#f");
  else if (value == nullValue)
    text.add("()");
  else
    printOpaque(text, value);
}

} // namespace segno::runtime
