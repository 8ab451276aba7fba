//===- Encoding.h - From a file's bytes to UTF-8 ----------------*- C++ -*-===//
//
// Every kind of source file may be UTF-8 or UTF-16, with or without a
// byte-order mark.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_SUPPORT_ENCODING_H
#define SEGNO_SUPPORT_ENCODING_H

#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SourceMgr.h"

namespace segno {

/// Whether `bytes` start with a byte-order mark, or as UTF-16 or UTF-32 do.
bool needsDecoding(llvm::StringRef bytes);

/// Converts UTF-16, and drops a byte-order mark. Other bytes are not checked,
/// since MLIR takes any in a comment or a string.
llvm::Expected<std::string> decodeToUTF8(llvm::StringRef bytes);

/// Puts the decoded text in the place of the main file, so that diagnostics
/// quote readable lines. On failure that text is empty.
llvm::Error decodeMainFile(llvm::SourceMgr &sources);

/// Ends each line with a line feed alone.
std::string normalizeLineEnds(llvm::StringRef text);

} // namespace segno

#endif // SEGNO_SUPPORT_ENCODING_H
