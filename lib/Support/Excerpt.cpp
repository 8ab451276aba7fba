//===- Excerpt.cpp - Quoting source text in diagnostics -------------------===//

#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

/// In bytes.
static constexpr size_t longestLine = 500, longestMessageLine = 1000;

size_t segno::getDisplayWidth(StringRef text) {
  int width = sys::unicode::columnWidthUTF8(text);
  if (width >= 0)
    return width;
  return text.size() - count_if(text, isContinuationByte);
}

/// What follows the first `count` characters of `text`.
static StringRef dropCharacters(StringRef text, size_t count) {
  for (; count != 0 && !text.empty(); --count) {
    // A run of stray bytes is no one character.
    size_t more =
        text.substr(1, 3).take_while(segno::isContinuationByte).size();
    text = text.drop_front(1 + more);
  }
  return text;
}

std::string segno::abbreviate(StringRef text, size_t count) {
  StringRef rest = dropCharacters(text, count);
  return (text.drop_back(rest.size()) + (rest.empty() ? "" : "...")).str();
}

std::string segno::shortenMessage(StringRef message) {
  constexpr size_t kept = longestMessageLine / 5;
  std::string result;
  ListSeparator lineEnd("\n");
  for (StringRef line : split(message, '\n')) {
    result += StringRef(lineEnd);
    if (line.size() > longestMessageLine) {
      result += abbreviate(line, kept);
      line = line.take_back(kept).drop_while(isContinuationByte);
    }
    result += line;
  }
  return result;
}

void segno::printExcerpt(raw_ostream &os, StringRef line, size_t column) {
  constexpr size_t reach = 100;
  size_t skipped = column > reach ? column - reach / 2 : 0;
  StringRef ellipsis = skipped == 0 ? "" : "...";
  line = dropCharacters(line, skipped);
  std::string shown = abbreviate(line, 2 * reach);
  for (char &byte : shown)
    if (static_cast<unsigned char>(byte) < ' ')
      byte = ' ';
  os << ellipsis << shown << '\n';
  StringRef before =
      line.drop_back(dropCharacters(line, column - 1 - skipped).size());
  os.indent(ellipsis.size() + getDisplayWidth(before)) << "^\n";
}

bool segno::hasLongLine(StringRef text) {
  return any_of(split(text, '\n'),
                [](StringRef line) { return line.size() > longestLine; });
}

static void printDiagnostic(const SMDiagnostic &diagnostic, void *) {
  std::string message = segno::shortenMessage(diagnostic.getMessage());
  StringRef line = diagnostic.getLineContents();
  if (line.size() <= longestLine && message == diagnostic.getMessage())
    return diagnostic.print(/*ProgName=*/nullptr, errs());

  // Given no line, LLVM prints a heading alone.
  std::string place = diagnostic.getFilename().str();
  bool hasLine = diagnostic.getLineNo() > 0 && diagnostic.getColumnNo() >= 0;
  if (hasLine)
    place += (":" + Twine(diagnostic.getLineNo()) + ":" +
              Twine(diagnostic.getColumnNo() + 1))
                 .str();
  SMDiagnostic(place, diagnostic.getKind(), message)
      .print(/*ProgName=*/nullptr, errs());
  if (!hasLine)
    return;
  StringRef before = line.take_front(diagnostic.getColumnNo());
  segno::printExcerpt(errs(), line,
                      1 + before.size() -
                          count_if(before, segno::isContinuationByte));
}

void segno::useExcerpts(SourceMgr &sources) {
  sources.setDiagHandler(printDiagnostic);
}
