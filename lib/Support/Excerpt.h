//===- Excerpt.h - Quoting source text in diagnostics -----------*- C++ -*-===//
//
// A generated file may be one line of megabytes, and so may a name in it. A
// diagnostic shows a bounded part of each.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_SUPPORT_EXCERPT_H
#define SEGNO_SUPPORT_EXCERPT_H

#include "llvm/Support/SourceMgr.h"

namespace segno {

/// Whether `byte` continues a character of UTF-8.
inline bool isContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

/// The number of columns that `text` takes on a terminal.
size_t getDisplayWidth(llvm::StringRef text);

/// The first `count` characters of `text`, and an ellipsis for the others.
std::string abbreviate(llvm::StringRef text, size_t count);

/// Leaves out the middle of each line that is too long to read.
std::string shortenMessage(llvm::StringRef message);

/// Prints the part of `line` around a column, and a caret under that. Columns
/// count characters, from 1.
void printExcerpt(llvm::raw_ostream &os, llvm::StringRef line, size_t column);

/// Whether `text` has a line that a diagnostic should not quote whole.
bool hasLongLine(llvm::StringRef text);

/// Makes `sources` print its diagnostics to standard error, with excerpts in
/// place of long lines.
void useExcerpts(llvm::SourceMgr &sources);

} // namespace segno

#endif // SEGNO_SUPPORT_EXCERPT_H
