//===- Files.cpp - Paths, and the ports that are not on strings -----------===//
//
// Such a port is an index into the table of files. As in Racket, one that is
// never closed stays open until the program ends.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Ports/Files.h"
#include "Runtime/Core/Streams.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Text/Symbols.h"
#include "Runtime/Scheme/WeakTable.h"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace segno::runtime {

//===----------------------------------------------------------------------===//
// The table
//===----------------------------------------------------------------------===//

static constexpr size_t standardFileCount = 3;
static WeakTable<File> files;

[[gnu::noinline]] static void addStandardFiles() {
  files.add({stdin, "stdin", /*isInput=*/true});
  files.add({stdout, "stdout", /*isInput=*/false});
  files.add({stderr, "stderr", /*isInput=*/false});
}

File &getFile(Value port) {
  if (files.size() == 0) [[unlikely]]
    addStandardFiles();
  return files[getPayload(port)];
}

static void sweepFiles() {
  files.sweep(standardFileCount, [](const File &file) {
    if (!file.stream)
      releaseName(file.name);
    return !file.stream;
  });
}

static Value addFile(FILE *stream, Value name, bool isInput) {
  if (files.size() == 0)
    addStandardFiles();
  files.watch(Immediate::File, sweepFiles);
  // The name is a C string, so it ends at the first NUL.
  const char *copy = copyName(Text(getChars(name)).terminate());
  return makeImmediate(Immediate::File, files.add({stream, copy, isInput}));
}

//===----------------------------------------------------------------------===//
// Paths
//===----------------------------------------------------------------------===//

/// The system would stop at a NUL, and so find another file.
static std::span<char32_t> requirePath(const char *who, Value path) {
  require(isString(path) && getSize(path) != 0 &&
              std::ranges::count(getChars(path), 0) == 0,
          who, "path-string?", path);
  return getChars(path);
}

[[noreturn]] static void failOnPath(const char *who, const char *problem,
                                    Value path, int error) {
  fail(Fault::Filesystem, "%s: %s\n  path: %a\n  system error: %s; errno=%d",
       who, problem, path, strerror(error), int64_t(error));
}

/// The type bits of a file's mode, or 0 if there is no such file.
static mode_t getFileType(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? status.st_mode & S_IFMT : 0;
}

Value segno_is_file_exists(Value path) {
  mode_t type =
      getFileType(Text(requirePath("file-exists?", path)).terminate());
  return makeBoolean(type != 0 && type != S_IFDIR);
}

Value segno_delete_file(Value path) {
  if (unlink(Text(requirePath("delete-file", path)).terminate()) != 0)
    failOnPath("delete-file", "cannot delete file", path, errno);
  return voidValue;
}

//===----------------------------------------------------------------------===//
// Opening
//===----------------------------------------------------------------------===//

namespace {
struct OpenMode {
  std::string_view name;
  int flags;
  /// Whether to delete a file that is in the way, and try again.
  bool replaces = false;
};
} // namespace

static constexpr int creating = O_WRONLY | O_CREAT;
static constexpr OpenMode openModes[] = {
    {"r", O_RDONLY},
    {"error", creating | O_EXCL},
    {"append", creating | O_APPEND},
    {"update", O_WRONLY},
    {"can-update", creating},
    {"replace", creating | O_EXCL, /*replaces=*/true},
    {"truncate", creating | O_TRUNC},
    {"must-truncate", O_WRONLY | O_TRUNC},
    {"truncate/replace", creating | O_TRUNC, /*replaces=*/true},
    // Programs that release 0.1 imported use these.
    {"wx", creating | O_EXCL},
    {"a", creating | O_APPEND},
    {"w", creating | O_TRUNC}};

static int openRetrying(const char *path, int flags) {
  int descriptor;
  do
    descriptor = open(path, flags | O_CLOEXEC, 0666);
  while (descriptor < 0 && errno == EINTR);
  return descriptor;
}

/// Returns a descriptor, or an error's number negated.
static int openPath(const char *path, const OpenMode &mode) {
  int descriptor = openRetrying(path, mode.flags), error = errno;
  if (descriptor >= 0) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISDIR(status.st_mode))
      return descriptor;
    close(descriptor);
    return -EISDIR;
  }
  if (!mode.replaces || (error != EEXIST && error != EACCES))
    return -error;
  // Nobody who replaces /dev/null means to delete it.
  mode_t type = getFileType(path);
  bool isDevice = type == S_IFCHR || type == S_IFBLK;
  if (!isDevice && unlink(path) != 0)
    return errno == ENOENT ? -error : -errno;
  descriptor = openRetrying(path, isDevice ? O_WRONLY : mode.flags);
  return descriptor >= 0 ? descriptor : -errno;
}

/// The mode is one of `openModes`, or `nowhere` for a port that has a name and
/// no file. The mode `error` gives false if the file exists.
Value segno_open_file(Value who, Value path, Value modeName) {
  if (getSpelling(modeName) == "nowhere")
    return addFile(nullptr, path, /*isInput=*/false);
  const OpenMode *mode =
      std::ranges::find(openModes, getSpelling(modeName), &OpenMode::name);
  require(mode != std::end(openModes), getName(who), "a file mode", modeName);
  bool isInput = mode->flags == O_RDONLY;
  int result =
      openPath(Text(requirePath(getName(who), path)).terminate(), *mode);
  if (result == -EEXIST && mode->name == "error")
    return falseValue;
  if (result < 0)
    failOnPath(getName(who),
               isInput ? "cannot open input file" : "error opening file", path,
               -result);
  return addFile(openStream(result, isInput), path, isInput);
}

} // namespace segno::runtime
