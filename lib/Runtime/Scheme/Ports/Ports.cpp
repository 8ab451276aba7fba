//===- Ports.cpp - Files and strings to read and write --------------------===//
//
// A port on a string is a heap object. Any other is a `File`.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Ports/Ports.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Core/Streams.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Ports/Files.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace segno::runtime {

namespace {
/// An input port has a string and a position in it. An output port has raw
/// words, and the number of bytes of UTF-8 in them.
enum StringPortSlot : uint8_t { PortContents, PortPosition, PortIsClosed };
} // namespace

bool isInputPort(Value value) {
  return isFile(value) ? getFile(value).isInput
                       : hasKind(value, inputStringKind);
}

bool isOutputPort(Value value) {
  return isFile(value) ? !getFile(value).isInput
                       : hasKind(value, outputStringKind);
}

const char *getPortName(Value port) {
  return isFile(port) ? getFile(port).name : "string";
}

static void requireOpen(const char *who, const char *direction, Value port) {
  if (isFile(port) ? getFile(port).isClosed
                   : slot(port, PortIsClosed) != falseValue)
    fail(Fault::Fail, "%s: %s port is closed\n  %s port: %v", who, direction,
         direction, port);
}

void requireInputPort(const char *who, Value port) {
  require(isInputPort(port), who, "input-port?", port);
  requireOpen(who, "input", port);
}

void requireOutputPort(const char *who, Value port) {
  require(isOutputPort(port), who, "output-port?", port);
  requireOpen(who, "output", port);
}

Value segno_standard_port(Value index) {
  return makeImmediate(Immediate::File, getFixnum(index));
}
Value segno_is_input_port(Value value) {
  return makeBoolean(isInputPort(value));
}
Value segno_is_output_port(Value value) {
  return makeBoolean(isOutputPort(value));
}
Value segno_eof() { return eofValue; }

//===----------------------------------------------------------------------===//
// Output
//===----------------------------------------------------------------------===//

[[noreturn]] static void failOnStream(const char *action, int error) {
  fail(Fault::Filesystem, "error %s stream port\n  system error: %s; errno=%d",
       action, strerror(error), int64_t(error));
}

static void requireWritten(int error) {
  if (error)
    failOnStream("writing to", error);
}

static std::string_view getOutput(Value port) {
  return {reinterpret_cast<char *>(&slot(slot(port, PortContents), 0)),
          size_t(getFixnum(slot(port, PortPosition)))};
}

static void appendOutput(Value port, std::string_view text) {
  std::string_view old = getOutput(port);
  size_t size = old.size() + text.size();
  Value words = slot(port, PortContents);
  if (size > getSlots(words).size_bytes()) {
    words = allocateObject(Kind::Raw, 2 * size / sizeof(Value) + 4);
    memcpy(&slot(words, 0), old.data(), old.size());
    store(slot(port, PortContents), words);
  }
  std::ranges::copy(text,
                    reinterpret_cast<char *>(&slot(words, 0)) + old.size());
  slot(port, PortPosition) = makeCount(size);
}

void writeText(Value port, Text &text) {
  int error = 0;
  if (!isFile(port))
    appendOutput(port, text.view());
  else if (FILE *stream = getFile(port).stream)
    error = writeStream(stream, text.view());
  text.release();
  requireWritten(error);
}

Value segno_open_output_string() {
  return makeObject(outputStringKind,
                    {allocateObject(Kind::Raw, 0), makeFixnum(0), falseValue});
}

Value segno_get_output_string(Value port) {
  require(hasKind(port, outputStringKind), "get-output-string",
          "(and/c output-port? string-port?)", port);
  return makeString(getOutput(port));
}

Value segno_flush_output(Value port) {
  requireOutputPort("flush-output", port);
  if (isFile(port) && getFile(port).stream)
    requireWritten(flushStream(getFile(port).stream));
  return voidValue;
}

Value segno_close_port(Value port) {
  if (!isFile(port)) {
    slot(port, PortIsClosed) = trueValue;
    return voidValue;
  }
  File &file = getFile(port);
  file.isClosed = true;
  if (FILE *stream = std::exchange(file.stream, nullptr)) {
    // Errors still go to the standard streams.
    bool isStandard = stream == stdin || stream == stdout || stream == stderr;
    int flushError = file.isInput ? 0 : flushStream(stream);
    int closeError = isStandard ? 0 : closeStream(stream);
    requireWritten(flushError ? flushError : closeError);
  }
  return voidValue;
}

//===----------------------------------------------------------------------===//
// Input
//===----------------------------------------------------------------------===//

static char32_t decodeNext(File &file, bool consumes) {
  while (!file.isEndAhead &&
         (file.aheadCount == 0 ||
          file.aheadCount < getEncodedLength(file.ahead[0]))) {
    int byte = getc_unlocked(file.stream);
    if (byte != EOF || (byte = retryRead(file.stream)) != EOF)
      file.ahead[file.aheadCount++] = char(byte);
    else if (errno == 0)
      file.isEndAhead = true;
    else
      failOnStream("reading from", errno);
  }
  if (file.aheadCount == 0) {
    file.isEndAhead = !consumes;
    return endOfFile;
  }
  if (file.aheadCount == 1 && !(file.ahead[0] & 0x80)) {
    file.aheadCount = !consumes;
    return file.ahead[0];
  }
  std::string_view rest(file.ahead, file.aheadCount);
  char32_t c = takeChar(rest);
  if (consumes)
    file.aheadCount = std::ranges::copy(rest, file.ahead).out - file.ahead;
  return c;
}

static char32_t getNextChar(Value port, bool consumes) {
  if (isFile(port))
    return decodeNext(getFile(port), consumes);
  std::span<char32_t> chars = getChars(slot(port, PortContents));
  size_t position = getFixnum(slot(port, PortPosition));
  if (position == chars.size())
    return endOfFile;
  slot(port, PortPosition) = makeCount(position + consumes);
  return chars[position];
}

char32_t peekChar(Value port) { return getNextChar(port, /*consumes=*/false); }
char32_t readChar(Value port) { return getNextChar(port, /*consumes=*/true); }

Value segno_open_input_string(Value string) {
  Value copy = copyToString(requireString("open-input-string", string));
  return makeObject(inputStringKind, {copy, makeFixnum(0), falseValue});
}

static Value makeCharOrEof(char32_t c) {
  return c == endOfFile ? eofValue : makeChar(c);
}

Value segno_read_char(Value port) {
  requireInputPort("read-char", port);
  return makeCharOrEof(readChar(port));
}

Value segno_peek_char(Value port) {
  requireInputPort("peek-char", port);
  return makeCharOrEof(peekChar(port));
}

Value segno_read_line(Value port, Value mode) {
  requireInputPort("read-line", port);
  std::string_view name = isSymbol(mode) ? getSpelling(mode) : "";
  bool isAny = name == "any" || name == "any-one";
  bool endsAtFeed = isAny || name == "linefeed";
  bool endsAtReturn = isAny || name == "return";
  bool endsAtBoth = name == "any" || name == "return-linefeed";
  require(endsAtFeed || endsAtReturn || endsAtBoth, "read-line",
          "(or/c 'linefeed 'return 'return-linefeed 'any 'any-one)", mode);
  if (peekChar(port) == endOfFile)
    return makeCharOrEof(readChar(port));
  Buffer<char32_t> line;
  for (char32_t c; (c = readChar(port)) != endOfFile; line.push(c)) {
    if (c == '\r' && endsAtBoth && peekChar(port) == '\n') {
      readChar(port);
      break;
    }
    if ((c == '\n' && endsAtFeed) || (c == '\r' && endsAtReturn))
      break;
  }
  return copyToString(line);
}

} // namespace segno::runtime
