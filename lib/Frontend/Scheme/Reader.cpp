//===- Reader.cpp - From text to syntax -----------------------------------===//
//
// Comments, lists and symbols. ReaderLiterals.cpp has strings and whatever
// starts with `#`.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Reader.h"

#include "Frontend/Scheme/Limits.h"
#include "Frontend/Scheme/Numbers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace segno::frontend {

static constexpr StringLiteral openers = "([{", closers = ")]}";

/// The length of the white space character that `text` starts with, or zero.
static size_t blankLength(StringRef text) {
  if (text.empty() || isASCII(text[0]))
    return !text.empty() && isSpace(text[0]) ? 1 : 0;
  static constexpr StringLiteral blanks[] = {
      "\u0085", "\u00A0", "\u1680", "\u2000", "\u2001", "\u2002", "\u2003",
      "\u2004", "\u2005", "\u2006", "\u2007", "\u2008", "\u2009", "\u200A",
      "\u2028", "\u2029", "\u202F", "\u205F", "\u3000", "\uFEFF"};
  for (StringRef blank : blanks)
    if (text.starts_with(blank))
      return blank.size();
  return 0;
}

char Reader::take() {
  char c = rest.front();
  rest = rest.drop_front();
  return c;
}

uint32_t Reader::takeCodePoint() {
  const UTF8 *next = rest.bytes_begin();
  UTF32 codePoint = 0;
  convertUTF8Sequence(&next, rest.bytes_end(), &codePoint, strictConversion);
  rest = rest.drop_front(next - rest.bytes_begin());
  return codePoint;
}

StringRef Reader::takeToken() {
  size_t length = 0;
  while (!atDelimiter(length))
    ++length;
  StringRef token = rest.take_front(length);
  rest = rest.drop_front(length);
  return token;
}

StringRef Reader::takeLine() {
  StringRef line = rest.take_front(rest.find('\n'));
  rest = rest.substr(line.size() + 1);
  return line;
}

bool Reader::atDelimiter(size_t offset) const {
  return offset >= rest.size() ||
         StringRef("()[]{}\",'`;").contains(rest[offset]) ||
         blankLength(rest.drop_front(offset)) != 0;
}

bool Reader::atClose() const {
  return !rest.empty() && closers.contains(rest.front());
}

const Syntax *Reader::refuse(SMLoc loc, const Twine &message) {
  sources.error(loc, message);
  return arena.atom(Syntax::Boolean, loc);
}

const Syntax *Reader::stop(SMLoc loc, const Twine &message,
                           std::optional<Sources::Note> note) {
  sources.stop(loc, message, std::move(note));
  rest = rest.drop_front(rest.size());
  return arena.atom(Syntax::Boolean, loc);
}

void Reader::skipBlockComment() {
  SMLoc start = here();
  size_t open = 0;
  do {
    if (rest.consume_front("#|"))
      ++open;
    else if (rest.consume_front("|#"))
      --open;
    else if (!rest.empty())
      take();
    else
      return (void)stop(start, "this comment has no closing `|#`");
  } while (open != 0);
}

void Reader::skipBlanks() {
  // Each `#;` that is waiting for the datum that it comments out.
  SmallVector<SMLoc> pending;
  while (true) {
    if (size_t length = blankLength(rest)) {
      rest = rest.drop_front(length);
    } else if (rest.starts_with(";")) {
      takeLine();
    } else if (rest.starts_with("#!/") || rest.starts_with("#! ")) {
      while (takeLine().ends_with("\\"))
        ;
    } else if (rest.starts_with("#|")) {
      skipBlockComment();
    } else if (rest.starts_with("#;")) {
      pending.push_back(here());
      rest = rest.drop_front(2);
    } else if (pending.empty()) {
      return;
    } else if (rest.empty() || atClose()) {
      return sources.error(pending.back(), "expected a datum after `#;`");
    } else {
      pending.pop_back();
      readDatum();
    }
  }
}

/// Guile's scripts close their `#!` with a line `!#`.
void Reader::skipScriptHeader() {
  size_t end = rest.find("\n!#");
  if (rest.starts_with("#!") && end != StringRef::npos &&
      rest.take_front(end).count('\n') < 4)
    rest = rest.drop_front(end + 3);
}

const Syntax *Reader::readLanguage() {
  skipScriptHeader();
  skipBlanks();
  if (rest.starts_with("#reader")) {
    bool isBinary = rest.take_front(64).contains("wxme");
    stop(here(), isBinary
                     ? "the file is in DrRacket's own format; save it "
                       "with Save Definitions as Text"
                     : "`#reader` and DrRacket's teaching languages are "
                       "not supported; start the file with `#lang racket`");
    return nullptr;
  }
  if (!rest.consume_front("#lang") && !rest.consume_front("#!")) {
    isScript = true;
    return nullptr;
  }
  rest = rest.ltrim(" \t");
  SMLoc loc = here();
  return arena.symbol(loc, takeToken());
}

const Syntax *Reader::read() {
  for (skipBlanks(); atClose(); skipBlanks()) {
    SMLoc loc = here();
    sources.error(loc, "unexpected `" + Twine(take()) + "`");
  }
  return rest.empty() ? nullptr : readDatum();
}

const Syntax *Reader::readRequired(SMLoc loc, StringRef after) {
  skipBlanks();
  if (rest.empty() || atClose())
    return refuse(loc, "expected a datum after `" + after + "`");
  return readDatum();
}

const Syntax *Reader::readDatum() {
  SaveAndRestore nesting(depth, depth + 1);
  if (depth > limits::sourceNesting)
    return stop(here(), "forms are nested more than " +
                            Twine(limits::sourceNesting) +
                            " deep, which is the limit");
  if (openers.contains(rest.front()))
    return readList();
  if (rest.front() == '"')
    return readString();

  static constexpr std::pair<StringLiteral, StringLiteral> abbreviations[] = {
      {"'", "quote"},
      {"`", "quasiquote"},
      {",@", "unquote-splicing"},
      {",", "unquote"},
      {"#'", "syntax"},
      {"#`", "quasisyntax"},
      {"#,@", "unsyntax-splicing"},
      {"#,", "unsyntax"}};
  if (!isAlnum(rest.front()))
    for (auto [mark, name] : abbreviations)
      if (rest.starts_with(mark))
        return readAbbreviation(mark, name);

  if (rest.front() == '#' && !rest.starts_with("#%"))
    return readHashed();
  return readAtom();
}

const Syntax *Reader::readAbbreviation(StringRef mark, StringRef name) {
  SMLoc loc = here();
  rest = rest.drop_front(mark.size());
  return arena.list(loc, {arena.symbol(loc, name), readRequired(loc, mark)});
}

const Syntax *Reader::readList() {
  SMLoc loc = here();
  char opener = take();
  char closer = closers[openers.find(opener)];
  SmallVector<const Syntax *> items;
  SmallVector<size_t, 2> dots;
  for (skipBlanks(); !atClose(); skipBlanks()) {
    if (rest.empty())
      return stop(loc, "this `" + Twine(opener) + "` has no closing `" +
                           Twine(closer) + "`");
    if (rest.front() == '.' && atDelimiter(1)) {
      take();
      dots.push_back(items.size());
    } else {
      items.push_back(readDatum());
    }
  }
  if (rest.front() != closer)
    return stop(here(),
                "expected `" + Twine(closer) + "`, found `" +
                    Twine(rest.front()) + "`",
                Sources::Note{loc, "to close this"});
  take();
  return dots.empty() ? arena.list(loc, items) : finishDotted(loc, items, dots);
}

const Syntax *Reader::finishDotted(SMLoc loc,
                                   SmallVectorImpl<const Syntax *> &items,
                                   ArrayRef<size_t> dots) {
  size_t first = dots.front();
  if (first != 0 && dots.size() == 1 && first + 1 == items.size())
    return arena.list(loc, Forms(items).drop_back(), items.back());
  // (a . < . b) is (< a b).
  if (first != 0 && dots.size() == 2 && dots[1] == first + 1 &&
      dots[1] < items.size()) {
    std::rotate(items.begin(), items.begin() + first, items.begin() + dots[1]);
    return arena.list(loc, items);
  }
  return refuse(loc, "misplaced `.` in this list");
}

std::string Reader::readSymbolText(bool &quoted) {
  std::string text;
  while (!atDelimiter()) {
    SMLoc loc = here();
    char c = take();
    if (c == '|') {
      size_t length = rest.find('|');
      if (length == StringRef::npos) {
        stop(loc, "this `|` has no closing `|`");
        break;
      }
      text += rest.take_front(length);
      rest = rest.drop_front(length + 1);
    } else {
      text += c == '\\' && !rest.empty() ? take() : c;
    }
    quoted |= c == '|' || c == '\\';
  }
  return text;
}

const Syntax *Reader::readAtom() {
  SMLoc loc = here();
  bool quoted = false;
  std::string text = readSymbolText(quoted);
  if (quoted)
    return arena.symbol(loc, text);
  if (text == ".")
    return refuse(loc, "unexpected `.`");
  const Syntax *number =
      readNumber(StringRef(loc.getPointer(), text.size()), arena, sources);
  return number ? number : arena.symbol(loc, text);
}

} // namespace segno::frontend
