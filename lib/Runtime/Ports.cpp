//===- Ports.cpp - Files and strings to read and write --------------------===//
//
// Files are C streams, so output stays in order with that of a program's C
// code. A port on a string is a heap object.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Ports.h"
#include "Runtime/Faults.h"
#include "Runtime/Heap.h"
#include "Runtime/Symbols.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>

namespace segno::runtime {

namespace {
struct File {
  /// Null once it is closed.
  FILE *stream;
  const char *name;
  bool isInput;
  /// Bytes that have been taken from the stream, but not yet read.
  uint8_t aheadCount = 0;
  char ahead[4] = {};
};

/// An input port has a string and a position in it. An output port has raw
/// words, and the number of bytes of UTF-8 in them.
enum StringPortSlot : uint8_t { PortContents, PortPosition, PortIsClosed };
} // namespace

static StaticBuffer<File> &getFiles() {
  static StaticBuffer<File> files;
  if (files.empty()) {
    files.push({stdin, "stdin", /*isInput=*/true});
    files.push({stdout, "stdout", /*isInput=*/false});
    files.push({stderr, "stderr", /*isInput=*/false});
  }
  return files;
}

static bool isFile(Value value) { return isImmediate(value, Immediate::File); }
static File &getFile(Value port) { return getFiles()[getPayload(port)]; }

bool isInputPort(Value value) {
  return isFile(value) ? getFile(value).isInput
                       : hasKind(value, Kind::InputString);
}

bool isOutputPort(Value value) {
  return isFile(value) ? !getFile(value).isInput
                       : hasKind(value, Kind::OutputString);
}

const char *getPortName(Value port) {
  return isFile(port) ? getFile(port).name : "string";
}

static void requireOpen(const char *who, const char *direction, Value port) {
  if (isFile(port) ? !getFile(port).stream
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

Value segno_open_file(Value who, Value path, Value mode) {
  const char *name = getName(segno_string_to_uninterned_symbol(path));
  FILE *stream = fopen(name, getName(mode));
  bool isInput = *getName(mode) == 'r';
  if (!stream)
    fail(Fault::Filesystem,
         "%a: cannot open %s file\n  path: %s\n  system error: %s; errno=%d",
         who, isInput ? "input" : "output", name, strerror(errno),
         int64_t(errno));
  getFiles().push({stream, name, isInput});
  return makeImmediate(Immediate::File, getFiles().size() - 1);
}

//===----------------------------------------------------------------------===//
// Output
//===----------------------------------------------------------------------===//

static void requireWritten(bool isWritten) {
  if (!isWritten)
    fail(Fault::Filesystem,
         "error writing to stream port\n  system error: %s; errno=%d",
         strerror(errno), int64_t(errno));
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
  bool isWritten = true;
  if (!isFile(port)) {
    appendOutput(port, text.view());
  } else if (!text.empty()) {
    FILE *stream = getFile(port).stream;
    if (stream == stderr)
      fflush(stdout);
    isWritten = fwrite_unlocked(text.begin(), text.size(), 1, stream) == 1;
  }
  text.release();
  requireWritten(isWritten);
}

Value segno_open_output_string() {
  return makeObject(Kind::OutputString,
                    {allocateObject(Kind::Raw, 0), makeFixnum(0), falseValue});
}

Value segno_get_output_string(Value port) {
  require(hasKind(port, Kind::OutputString), "get-output-string",
          "(and/c output-port? string-port?)", port);
  return makeString(getOutput(port));
}

Value segno_flush_output(Value port) {
  requireOutputPort("flush-output", port);
  requireWritten(!isFile(port) || fflush(getFile(port).stream) == 0);
  return voidValue;
}

Value segno_close_port(Value port) {
  if (!isFile(port)) {
    slot(port, PortIsClosed) = trueValue;
  } else if (FILE *stream = getFile(port).stream) {
    getFile(port).stream = nullptr;
    // Errors still go to the standard streams.
    bool isStandard = stream == stdin || stream == stdout || stream == stderr;
    requireWritten((isStandard ? fflush(stream) : fclose(stream)) == 0);
  }
  return voidValue;
}

void exitProgram(int status) {
  if (fflush(stdout) != 0) {
    perror("error: cannot write the output");
    status = 1;
  }
  exit(status);
}

//===----------------------------------------------------------------------===//
// Input
//===----------------------------------------------------------------------===//

static char32_t decodeNext(File &file, bool consumes) {
  while (file.aheadCount == 0 ||
         file.aheadCount < getEncodedLength(file.ahead[0])) {
    int byte = getc_unlocked(file.stream);
    if (byte == EOF)
      break;
    file.ahead[file.aheadCount++] = char(byte);
  }
  if (file.aheadCount == 0)
    return endOfFile;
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
  return makeObject(Kind::InputString, {copy, makeFixnum(0), falseValue});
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
    return eofValue;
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
