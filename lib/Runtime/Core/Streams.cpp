//===- Streams.cpp - C streams that lose nothing --------------------------===//

#include "Runtime/Core/Streams.h"
#include "Runtime/Core/Memory.h"
#include "Runtime/Core/Signals.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <poll.h>
#include <unistd.h>

namespace segno::runtime {

/// A stream only remembers that it failed, and `errno` does not last.
static int lastWriteError;

/// After a call has failed: waits and returns true if it should be made again.
static bool awaitRetry(int descriptor, short event) {
  if (errno != EAGAIN)
    return errno == EINTR;
  pollfd request = {descriptor, event, 0};
  return poll(&request, 1, -1) >= 0 || errno == EINTR;
}

static int getDescriptorOf(void *cookie) {
  return int(reinterpret_cast<intptr_t>(cookie));
}

static ssize_t writeAll(void *cookie, const char *bytes, size_t size) {
  // When C code flushes, the delay below is the outermost. A stop at its end
  // finds the bytes still in the buffer, and must not write them twice.
  static volatile sig_atomic_t justWritten = -1;
  int descriptor = getDescriptorOf(cookie);
  int outer = justWritten;
  if (descriptor == outer)
    return ssize_t(size);
  size_t done = 0;
  {
    SignalDelay delay;
    while (done < size) {
      if (ssize_t count = write(descriptor, bytes + done, size - done);
          count >= 0) {
        done += count;
      } else if (!awaitRetry(descriptor, POLLOUT)) {
        lastWriteError = errno;
        break;
      }
    }
    justWritten = descriptor;
  }
  justWritten = outer;
  return ssize_t(done);
}

/// A prompt is out before the program waits for its answer.
static ssize_t readStandardInput(void *, char *bytes, size_t size) {
  {
    SignalDelay delay;
    fflush(stdout);
  }
  return read(STDIN_FILENO, bytes, size);
}

static FILE *requireStream(FILE *stream) {
  if (!stream)
    failOutOfMemory("the system has no more");
  return stream;
}

FILE *openStream(int descriptor, bool isInput) {
  SignalDelay delay;
  if (isInput)
    return requireStream(fdopen(descriptor, "r"));
  auto closeCookie = [](void *cookie) {
    return close(getDescriptorOf(cookie));
  };
  FILE *stream = requireStream(
      fopencookie(reinterpret_cast<void *>(intptr_t(descriptor)), "w",
                  {nullptr, writeAll, nullptr, closeCookie}));
  if (isatty(descriptor))
    setvbuf(stream, nullptr, _IOLBF, 0);
  return stream;
}

void replaceStandardStreams() {
  fflush(stdout);
  stdin = requireStream(fopencookie(
      nullptr, "r", {readStandardInput, nullptr, nullptr, nullptr}));
  stdout = openStream(STDOUT_FILENO, /*isInput=*/false);
  stderr = openStream(STDERR_FILENO, /*isInput=*/false);
  setvbuf(stderr, nullptr, _IONBF, 0);
}

int retryRead(FILE *stream) {
  for (;;) {
    if (feof(stream))
      errno = 0;
    // A file can grow, and a terminal goes on, so the end is not final either.
    clearerr(stream);
    if (!awaitRetry(stream == stdin ? STDIN_FILENO : fileno(stream), POLLIN))
      return EOF;
    if (int byte = getc_unlocked(stream); byte != EOF)
      return byte;
  }
}

static int takeWriteError(FILE *stream) {
  if (!ferror_unlocked(stream)) [[likely]]
    return 0;
  clearerr(stream);
  // A host's own streams have a descriptor, and do not pass through `writeAll`.
  int error = errno;
  return fileno(stream) < 0 ? lastWriteError : error ? error : EIO;
}

int writeStream(FILE *stream, std::string_view text) {
  SignalDelay delay;
  if (stream == stderr)
    fflush(stdout);
  fwrite_unlocked(text.data(), 1, text.size(), stream);
  return takeWriteError(stream);
}

int flushStream(FILE *stream) {
  SignalDelay delay;
  fflush(stream);
  return takeWriteError(stream);
}

int closeStream(FILE *stream) {
  SignalDelay delay;
  return fclose(stream) == 0 ? 0 : errno;
}

void exitProgram(int status) {
  SignalDelay delay;
  int error = flushStream(stdout);
  if (fflush(nullptr) != 0)
    error = errno;
  if (error)
    fprintf(stderr, "error: cannot write the output: %s\n", strerror(error));
  exit(error ? 1 : status);
}

} // namespace segno::runtime
