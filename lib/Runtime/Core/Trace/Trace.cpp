//===- Trace.cpp - The logical stack, for an error's message --------------===//
//
// This part knows no heap, so that plain functions can link it alone.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Trace/Trace.h"
#include "Runtime/Core/Failure.h"

#include <cinttypes>
#include <cstdlib>
#include <cstring>
#include <utility>

using namespace segno::abi;
using namespace segno::process;

static bool isLine(const char *line) {
  return *line == FunctionLine || *line == DelimiterLine;
}

static const char *getNextLine(const char *line) {
  return line + strlen(line) + 1;
}

bool Trace::add(const char *place, bool onlyFirstLine) {
  if (stepsLeft == 0)
    return false;
  Row *last = count ? &rows[count - 1] : nullptr;
  if (last && last->place == place && last->onlyFirstLine == onlyFirstLine)
    // A fault in the library has the site of the call that waits for it.
    last->times += count != 1 || !std::exchange(topSite, 0);
  else if (isLine(place) && count == capacity)
    stepsLeft = 1;
  else if (isLine(place))
    rows[count++] = {place, 1, onlyFirstLine};
  isCut = --stepsLeft == 0;
  return !isCut;
}

void Trace::addCallers() {
  roots = nullptr;
  for (const Caller *each = catcher.callers; each && stepsLeft != 0;
       each = each->next)
    if (each->addCompiled)
      each->addCompiled(*this, *each);
    else
      add(each->place);
}

void Trace::takeAtSite(uint32_t site, uint64_t steps) {
  clear();
  if (site == 0)
    return;
  topSite = site;
  stepsLeft = steps;
  addCallers();
}

void Trace::takeAt(const char *place) {
  clear();
  topSite = 0;
  stepsLeft = UINT64_MAX;
  add(place);
  addCallers();
}

/// Returns true if the lines of `place` end with those from `line` on.
static bool endsWith(const char *place, const char *line) {
  auto isRest = [&](const char *own) {
    const char *other = line;
    for (; isLine(own) && isLine(other) && strcmp(own, other) == 0;
         own = getNextLine(own))
      other = getNextLine(other);
    return !isLine(own) && !isLine(other);
  };
  while (isLine(place) && !isRest(place))
    place = getNextLine(place);
  return isLine(place);
}

/// A place names all that was around it in the source or was inlined. Where the
/// next row has that too, the stack knows better.
bool Trace::isLeftToNext(unsigned index, const char *line) const {
  if (index + 1 == count)
    return false;
  const Row &row = rows[index], &next = rows[index + 1];
  bool isSameDelimiter =
      *line == DelimiterLine && strcmp(line, next.place) == 0;
  if (line == row.place)
    return isSameDelimiter && row.onlyFirstLine && !next.onlyFirstLine;
  return isSameDelimiter ||
         (row.times == 1 && !next.onlyFirstLine && endsWith(next.place, line));
}

void Trace::print(FILE *out) const {
  for (unsigned index = 0; index < count; ++index) {
    const Row &row = rows[index];
    unsigned lines = 0;
    // An unrolled recursion has the same line several times in its place.
    bool isOneLine = true;
    for (const char *line = row.place;
         isLine(line) && !isLeftToNext(index, line) &&
         (lines == 0 || !row.onlyFirstLine);
         line = getNextLine(line), ++lines)
      isOneLine &= strcmp(line, row.place) == 0;
    if (lines == 0)
      continue;
    const char *line = row.place;
    for (unsigned left = isOneLine ? 1 : lines; left != 0;
         --left, line = getNextLine(line))
      fprintf(out, "\n  %s", line + 1);
    if (isOneLine && row.times * lines > 1)
      fprintf(out, ", %" PRIu64 " times", row.times * lines);
    else if (row.times > 1)
      fprintf(out, "\n  (the last %u lines, %" PRIu64 " times)", lines,
              row.times);
  }
  if (isCut)
    fputs("\n  (and more)", out);
}

char *Trace::appendTo(const char *message) const {
  char *text = nullptr;
  size_t size = 0;
  FILE *out =
      count && !catcher.landing ? open_memstream(&text, &size) : nullptr;
  if (!out)
    return nullptr;
  fputs(message, out);
  print(out);
  fclose(out);
  return text;
}

void Trace::fail(const char *message) const {
  const char *text = appendTo(message);
  segno_fail(text ? text : message);
}

void segno_push_caller(Caller *caller, const char *place) {
  *caller = {catcher.callers, place, nullptr, nullptr};
  catcher.callers = caller;
}

void segno_pop_caller(Caller *caller) { catcher.callers = caller->next; }

void segno_fail_at(const char *message, const char *place) {
  Trace trace;
  trace.takeAt(place);
  trace.fail(message);
}
