//===- ReaderLiterals.cpp - Strings, and data that start with `#` ---------===//

#include "Frontend/Scheme/Limits.h"
#include "Frontend/Scheme/Numbers.h"
#include "Frontend/Scheme/Reader.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;

namespace segno::frontend {

static bool isScalarValue(uint32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

std::optional<uint32_t> Reader::takeNumeral(unsigned radix, size_t maxDigits) {
  StringRef digits = rest.take_front(maxDigits).take_while(
      [&](char c) { return hexDigitValue(c) < radix; });
  uint32_t value = 0;
  if (digits.getAsInteger(radix, value))
    return std::nullopt;
  rest = rest.drop_front(digits.size());
  return value;
}

const Syntax *Reader::readString() {
  SMLoc loc = here();
  take();
  std::string text;
  while (!rest.consume_front("\"")) {
    if (rest.empty() || rest == "\\")
      return stop(loc, "this string has no closing `\"`");
    if (rest.front() == '\\')
      readEscape(text);
    else
      text += take();
  }
  return arena.text(Syntax::String, loc, text);
}

void Reader::readEscape(std::string &text) {
  SMLoc loc = here();
  take();
  if (rest.consume_front("\n")) {
    if (isScript)
      rest = rest.ltrim(" \t");
    return;
  }
  if (size_t index = StringRef("abtnvfre\"'\\").find(rest.front());
      index != StringRef::npos) {
    take();
    text += "\a\b\t\n\v\f\r\x1B\"'\\"[index];
    return;
  }

  std::optional<uint32_t> code;
  if (rest.consume_front("x")) {
    bool isTerminated =
        isScript && rest.drop_while(isHexDigit).starts_with(";");
    code = takeNumeral(16, isTerminated ? 8 : 2);
    if (isTerminated)
      rest.consume_front(";");
  } else if (rest.consume_front("u")) {
    code = takeNumeral(16, 4);
    if (code && *code >> 10 == 0xD800 >> 10 && rest.consume_front("\\u")) {
      uint32_t low = takeNumeral(16, 4).value_or(0);
      if (low >> 10 == 0xDC00 >> 10)
        code = 0x10000 + ((*code & 0x3FF) << 10) + (low & 0x3FF);
    }
  } else if (rest.consume_front("U")) {
    code = takeNumeral(16, 8);
  } else {
    code = takeNumeral(8, 3);
  }
  if (!code || !isScalarValue(*code))
    return sources.error(loc, "unknown escape sequence in a string");
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
  char *end = bytes.data();
  ConvertCodePointToUTF8(*code, end);
  text.append(bytes.data(), end);
}

static std::optional<uint32_t> findNamedCharacter(StringRef name) {
  uint32_t code = 0;
  if (StringRef("uUx").contains(name.front()) &&
      !name.drop_front().getAsInteger(16, code))
    return code;
  if (name.size() == 3 && !name.getAsInteger(8, code))
    return code;
  return StringSwitch<std::optional<uint32_t>>(name)
      .CaseLower("nul", 0)
      .CaseLower("null", 0)
      .CaseLower("alarm", 7)
      .CaseLower("backspace", 8)
      .CaseLower("tab", 9)
      .CaseLower("newline", 10)
      .CaseLower("linefeed", 10)
      .CaseLower("vtab", 11)
      .CaseLower("page", 12)
      .CaseLower("return", 13)
      .CaseLower("escape", 27)
      .CaseLower("space", 32)
      .CaseLower("rubout", 127)
      .CaseLower("delete", 127)
      .Default(std::nullopt);
}

const Syntax *Reader::readCharacter(SMLoc loc) {
  if (rest.empty())
    return refuse(loc, "expected a character after `#\\`");
  StringRef name = rest.take_while(isAlnum);
  if (name.size() < 2)
    return arena.atom(Syntax::Character, loc, takeCodePoint());
  rest = rest.drop_front(name.size());
  std::optional<uint32_t> code = findNamedCharacter(name);
  if (!code || !isScalarValue(*code))
    return refuse(loc, "unknown character `#\\" + name + "`");
  return arena.atom(Syntax::Character, loc, *code);
}

const Syntax *Reader::readHereString(SMLoc loc) {
  StringRef terminator = takeLine();
  const char *start = rest.data();
  while (!rest.empty())
    if (StringRef line = takeLine(); line == terminator)
      return arena.text(
          Syntax::String, loc,
          StringRef(start, std::max(line.data() - 1, start) - start));
  return stop(loc, "this string has no closing line `" + terminator + "`");
}

const Syntax *Reader::readVector(SMLoc loc, StringRef length) {
  const Syntax *list = readList();
  if (!list->isList())
    return refuse(loc, "misplaced `.` in this vector");
  SmallVector<const Syntax *> items(list->items);
  if (!length.empty()) {
    size_t size = 0;
    if (length.getAsInteger(10, size) || size > limits::repeatedElements)
      return refuse(loc, "this vector has more than " +
                             Twine(limits::repeatedElements) +
                             " elements, which is the limit");
    if (size < items.size())
      return refuse(loc, "this vector has more elements than its length says");
    items.resize(size, items.empty() ? arena.atom(Syntax::Integer, loc)
                                     : items.back());
  }
  return arena.aggregate(Syntax::Vector, loc, items);
}

const Syntax *Reader::readHashTable(SMLoc loc, StringRef maker) {
  const Syntax *entries = readList();
  if (!entries->isList())
    return refuse(loc, "misplaced `.` in this hash table");
  SmallVector<const Syntax *> items;
  for (const Syntax *entry : entries->items) {
    if (!entry->isPair())
      return refuse(entry->loc, "expected `(key . value)` in a hash table");
    items.append({entry->items.front(), arena.drop(entry, 1)});
  }
  Syntax *table = arena.aggregate(Syntax::Hash, loc, items);
  table->text = maker;
  return table;
}

/// What Racket reads after `#tag` and Segno does not.
static StringRef describeUnsupported(StringRef tag, char next) {
  if (next == '"' && tag.empty())
    return "byte strings";
  if (tag.starts_with("rx") || tag.starts_with("px"))
    return "regular expressions";
  if (tag == "s")
    return "prefab structures";
  if (tag == "u8" || tag == "vu8")
    return "bytevectors";
  if (!tag.empty() && isDigit(tag.front()) &&
      tag.find_first_of("=#") != StringRef::npos)
    return "datum labels";
  return "";
}

const Syntax *Reader::readHashed() {
  SMLoc loc = here();
  if (rest.consume_front("#\\"))
    return readCharacter(loc);
  if (rest.consume_front("#<<"))
    return readHereString(loc);
  if (rest.consume_front("#&"))
    return arena.aggregate(Syntax::Box, loc, {readRequired(loc, "#&")});
  if (rest.consume_front("#:")) {
    bool quoted = false;
    return arena.text(Syntax::Keyword, loc, readSymbolText(quoted));
  }

  StringRef token = takeToken();
  StringRef tag = token.drop_front();
  char next = rest.empty() ? ' ' : rest.front();
  bool opens = StringRef("([{").contains(next);
  if (is_contained({"t", "T", "true", "f", "F", "false"}, tag))
    return arena.atom(Syntax::Boolean, loc, toLower(tag.front()) == 't');
  if (opens && all_of(tag, isDigit))
    return readVector(loc, tag);
  if (opens && is_contained({"hash", "hasheq", "hasheqv"}, tag))
    return readHashTable(loc, tag);
  if (const Syntax *number = readNumber(token, arena, sources))
    return number;
  if (tag == "lang")
    return stop(loc, "`#lang` must come before every form of the file");

  StringRef feature = describeUnsupported(tag, next);
  if (feature.empty())
    return refuse(loc, "cannot read `" + token + "`");
  if (opens || next == '"')
    readDatum();
  return arena.text(Syntax::Refused, loc,
                    (feature + " are not supported").str());
}

} // namespace segno::frontend
