//===- TermError.cpp - Errors that point into a term ----------------------===//
//
// SourceMgr draws no caret under a line that is not ASCII, and most terms hold
// a λ, so the caret is drawn here.
//
//===----------------------------------------------------------------------===//

#include "Calculus/TermError.h"

#include "Calculus/Printer.h"

using namespace llvm;
using namespace segno;
using namespace segno::calculus;

char TermError::ID;

Error calculus::errorAt(Location location, const Twine &message) {
  return make_error<TermError>(location, message.str());
}

Error calculus::errorAt(const Term &term, const Twine &message) {
  return errorAt(term.getLocation(), message);
}

void Complaints::add(Error error) {
  handleAllErrors(std::move(error), [&](const TermError &next) {
    if (count++ == 0 || std::tie(next.location.line, next.location.column) >
                            std::tie(location.line, location.column)) {
      location = next.location;
      text = next.text;
    }
  });
}

Error Complaints::getFurthest() const {
  return errorAt(location,
                 text + (count > 1 ? "; no other calculus fits" : ""));
}

/// What follows the first `count` characters of `text`.
static StringRef dropCharacters(StringRef text, size_t count) {
  for (; count != 0 && !text.empty(); --count)
    text = text.drop_front().drop_while(isContinuationByte);
  return text;
}

/// The first `count` characters of `text`, and an ellipsis for the others.
static std::string abbreviate(StringRef text, size_t count) {
  StringRef rest = dropCharacters(text, count);
  return (text.drop_back(rest.size()) + (rest.empty() ? "" : "...")).str();
}

std::string calculus::quote(const Term &term) {
  return "'" + abbreviate(toString(term), 40) + "'";
}

static void printCaret(raw_ostream &os, StringRef line, size_t column) {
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

void calculus::printError(raw_ostream &os, const Source &source, Error error) {
  Location location;
  std::string message;
  handleAllErrors(
      std::move(error),
      [&](const TermError &located) {
        location = located.location;
        message = located.text;
      },
      [&](const ErrorInfoBase &other) { message = other.message(); });
  if (!location)
    location = {source.firstLine, 1};

  os << source.name << ':' << location.line << ':' << location.column
     << ": error: " << message << '\n';
  StringRef rest = source.text;
  for (unsigned line = source.firstLine; line < location.line; ++line)
    rest = rest.split('\n').second;
  printCaret(os, rest.split('\n').first.rtrim('\r'), location.column);
}
