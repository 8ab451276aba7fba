//===- Encoding.cpp - From a file's bytes to UTF-8 ------------------------===//

#include "Support/Encoding.h"

#include "llvm/Support/ConvertUTF.h"

using namespace llvm;

static constexpr StringLiteral utf8Mark = "\xEF\xBB\xBF",
                               littleEndianMark = "\xFF\xFE",
                               bigEndianMark = "\xFE\xFF";

static bool hasUTF16Mark(StringRef bytes) {
  return bytes.starts_with(littleEndianMark) ||
         bytes.starts_with(bigEndianMark);
}

/// Programs start with an ASCII character, whose zero byte gives UTF-16 away.
static bool isUTF16(StringRef bytes) {
  return hasUTF16Mark(bytes) ||
         (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0));
}

static bool isUTF32(StringRef bytes) {
  return bytes.starts_with(StringRef("\xFF\xFE\0\0", 4)) ||
         bytes.starts_with(StringRef("\0\0\xFE\xFF", 4)) ||
         bytes.take_front(4).count('\0') == 3;
}

bool segno::needsDecoding(StringRef bytes) {
  return bytes.starts_with(utf8Mark) || isUTF16(bytes) || isUTF32(bytes);
}

Expected<std::string> segno::decodeToUTF8(StringRef bytes) {
  if (isUTF32(bytes))
    return createStringError("the file is in UTF-32; save it as UTF-8");
  if (!isUTF16(bytes)) {
    bytes.consume_front(utf8Mark);
    return bytes.str();
  }
  std::string marked = bytes.str(), text;
  if (!hasUTF16Mark(bytes))
    marked.insert(0, bytes[0] ? littleEndianMark : bigEndianMark);
  if (marked.size() % 2 != 0 ||
      !convertUTF16ToUTF8String(ArrayRef(marked.data(), marked.size()), text))
    return createStringError("the file starts as UTF-16 but is not valid "
                             "UTF-16; save it as UTF-8");
  return text;
}

Error segno::decodeMainFile(SourceMgr &sources) {
  const MemoryBuffer &file = *sources.getMemoryBuffer(sources.getMainFileID());
  if (!needsDecoding(file.getBuffer()))
    return Error::success();
  Expected<std::string> text = decodeToUTF8(file.getBuffer());
  SourceMgr undecoded;
  undecoded.takeSourceBuffersFrom(sources);
  sources.AddNewSourceBuffer(MemoryBuffer::getMemBufferCopy(
                                 text ? *text : "", file.getBufferIdentifier()),
                             SMLoc());
  // The caller may still point into the old buffers.
  sources.takeSourceBuffersFrom(undecoded);
  return text.takeError();
}

std::string segno::normalizeLineEnds(StringRef text) {
  std::string result;
  result.reserve(text.size());
  char previous = 0;
  for (char c : text) {
    if (c != '\n' || previous != '\r')
      result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}
