//===- Streams.h - C streams that lose nothing ----------------------------===//
//
// The C library takes an interrupted call, or a descriptor that is not ready,
// for an error, and then drops the output in its buffer. These functions wait
// and try again. They are still C streams, so a program's output stays in order
// with that of its C code.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_STREAMS_H
#define SEGNO_LIB_RUNTIME_CORE_STREAMS_H

#include <cstdio>
#include <string_view>

namespace segno::runtime {

/// Replaces `stdin`, `stdout` and `stderr`. Only the runtime's `main` may.
void replaceStandardStreams();
/// The stream owns the descriptor.
FILE *openStream(int descriptor, bool isInput);

/// After `getc` has given `EOF`: the next byte after all, or `EOF` with `errno`
/// set, to 0 if it is the end of the file.
int retryRead(FILE *stream);

// These return 0, or the number of an error that has not been reported yet.
int writeStream(FILE *stream, std::string_view text);
int flushStream(FILE *stream);
int closeStream(FILE *stream);

/// Exits with status 1 instead if some output cannot be written.
[[noreturn]] void exitProgram(int status);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_STREAMS_H
