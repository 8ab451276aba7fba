//===- Reader.h - From text to syntax ---------------------------*- C++ -*-===//

#ifndef SEGNO_FRONTEND_SCHEME_READER_H
#define SEGNO_FRONTEND_SCHEME_READER_H

#include "Frontend/Scheme/Sources.h"
#include "Frontend/Scheme/Syntax.h"

namespace segno::frontend {

/// Reads Racket's notation from valid UTF-8. A faulty token is reported and
/// read as `#f`, so that later errors are found too; brackets that do not
/// balance stop the import.
class Reader {
public:
  Reader(StringRef text, Arena &arena, Sources &sources)
      : rest(text), arena(arena), sources(sources) {}

  /// Reads the `#lang` line, if the file has one, as an identifier. A file with
  /// none is read with the string escapes of R7RS.
  const Syntax *readLanguage();
  /// The next datum, or null at the end of the text.
  const Syntax *read();

private:
  SMLoc here() const { return SMLoc::getFromPointer(rest.data()); }
  char take();
  uint32_t takeCodePoint();
  StringRef takeToken();
  StringRef takeLine();
  bool atDelimiter(size_t offset = 0) const;
  bool atClose() const;
  void skipBlanks();
  void skipBlockComment();
  void skipScriptHeader();

  const Syntax *readRequired(SMLoc loc, StringRef after);
  const Syntax *readDatum();
  const Syntax *readAbbreviation(StringRef mark, StringRef name);
  const Syntax *readList();
  const Syntax *finishDotted(SMLoc loc,
                             llvm::SmallVectorImpl<const Syntax *> &items,
                             llvm::ArrayRef<size_t> dots);
  const Syntax *readAtom();
  std::string readSymbolText(bool &quoted);
  const Syntax *readString();
  void readEscape(std::string &text);
  std::optional<uint32_t> takeNumeral(unsigned radix, size_t maxDigits);
  const Syntax *readHashed();
  const Syntax *readCharacter(SMLoc loc);
  const Syntax *readHereString(SMLoc loc);
  const Syntax *readVector(SMLoc loc, StringRef length);
  const Syntax *readHashTable(SMLoc loc, StringRef maker);
  const Syntax *refuse(SMLoc loc, const llvm::Twine &message);
  const Syntax *stop(SMLoc loc, const llvm::Twine &message,
                     std::optional<Sources::Note> note = std::nullopt);

  StringRef rest;
  Arena &arena;
  Sources &sources;
  unsigned depth = 0;
  bool isScript = false;
};

} // namespace segno::frontend

#endif // SEGNO_FRONTEND_SCHEME_READER_H
