//===- Files.cpp - Output files and temporary ones ------------------------===//
//
// LLVM's own temporary files will not do: they replace each `%` in the whole
// path, the folder's included.
//
//===----------------------------------------------------------------------===//

#include "Pipeline/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Signals.h"

#include <filesystem>
#include <unistd.h>

using namespace llvm;
namespace fs = llvm::sys::fs;

/// Makes an empty file of a new name in `folder`.
static Expected<std::string> createFileIn(StringRef folder, StringRef suffix,
                                          unsigned mode) {
  while (true) {
    SmallString<128> path = folder;
    sys::path::append(
        path, "segno-" + utohexstr(sys::Process::GetRandomNumber()) + suffix);
    int file = -1;
    std::error_code error =
        fs::openFileForWrite(path, file, fs::CD_CreateNew, fs::OF_None, mode);
    if (error == std::errc::file_exists)
      continue;
    if (error)
      return errorCodeToError(error);
    close(file);
    return path.str().str();
  }
}

Expected<std::string> segno::createTemporaryFile(StringRef suffix) {
  SmallString<128> folder;
  sys::path::system_temp_directory(/*erasedOnReboot=*/true, folder);
  // The linker would take a leading `-` or `@` for an option.
  (void)fs::make_absolute(folder);
  Expected<std::string> path =
      createFileIn(folder, suffix, fs::owner_read | fs::owner_write);
  if (!path)
    return createStringError("cannot make a temporary file in '" + folder +
                             "': " + toString(path.takeError()));
  return path;
}

static Error writeInPlace(StringRef path, StringRef contents) {
  std::error_code error;
  raw_fd_ostream out(path, error);
  if (!error)
    (out << contents).flush();
  if (out.has_error())
    error = out.error();
  out.clear_error();
  return errorCodeToError(error);
}

/// Returns where the symbolic links from `path` end. No file need be there.
static Expected<std::string> followLinks(StringRef path) {
  constexpr unsigned mostLinks = 40;
  std::filesystem::path end = path.str();
  for (unsigned links = 0; links != mostLinks; ++links) {
    std::error_code isNoLink;
    std::filesystem::path target = read_symlink(end, isNoLink);
    if (isNoLink)
      return end.string();
    end = end.parent_path() / target;
  }
  return errorCodeToError(
      std::make_error_code(std::errc::too_many_symbolic_link_levels));
}

/// As /dev/stdout is, wherever it has been sent.
static bool isLinkToStandardOutput(StringRef path) {
  fs::file_status named, standard;
  return fs::is_symlink_file(path) && !fs::status(path, named) &&
         !fs::status(STDOUT_FILENO, standard) &&
         fs::equivalent(named, standard);
}

Error segno::writeFile(StringRef path, StringRef contents, bool isExecutable) {
  if (path == "-" || isLinkToStandardOutput(path))
    return writeInPlace("-", contents);
  if (fs::exists(path) && !fs::is_regular_file(path))
    return writeInPlace(path, contents);

  Expected<std::string> target = followLinks(path);
  if (!target)
    return target.takeError();
  Expected<std::string> draft =
      createFileIn(sys::path::parent_path(*target), ".tmp",
                   isExecutable ? fs::all_all : fs::all_read | fs::all_write);
  if (!draft)
    return draft.takeError();
  sys::RemoveFileOnSignal(*draft);
  Error error = writeInPlace(*draft, contents);
  if (!error)
    error = errorCodeToError(fs::rename(*draft, *target));
  if (error)
    (void)fs::remove(*draft);
  sys::DontRemoveFileOnSignal(*draft);
  return error;
}
