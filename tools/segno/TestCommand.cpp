//===- TestCommand.cpp - segno test ---------------------------------------===//
//
// Each file is a `segno run` of its own, which logs its tests as they end. So
// one that exits or fails to compile does not stop the others.
//
//===----------------------------------------------------------------------===//

#include "TestCommand.h"
#include "Frontend/Scheme/Import.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace {
enum class Level : uint8_t { O0, O2 };

struct Tally {
  size_t tests = 0, failures = 0;

  void addFault(StringRef path, const Twine &message) {
    WithColor::error(errs(), "segno") << path << ": " << message << '\n';
    ++tests;
    ++failures;
  }
};
} // namespace

/// The file itself, or the Scheme files under a folder.
static std::vector<std::string> findFiles(StringRef path, Tally &tally) {
  if (!sys::fs::is_directory(path))
    return {path.str()};
  std::vector<std::string> files;
  std::error_code error;
  for (sys::fs::recursive_directory_iterator
           it(path, error, /*follow_symlinks=*/false),
       end;
       it != end && !error; it.increment(error))
    if (is_contained({".rkt", ".scm", ".ss"},
                     sys::path::extension(it->path())) &&
        !sys::fs::is_directory(it->path()))
      files.push_back(it->path());
  if (error)
    tally.addFault(path, error.message());
  sort(files);
  return files;
}

static void testFile(StringRef path, Level level, StringRef scheme,
                     Tally &tally) {
  outs() << "segno test: " << path << '\n';
  outs().flush();
  SmallString<128> log;
  if (std::error_code error = sys::fs::createTemporaryFile("segno", "log", log))
    return tally.addFault(path, "cannot make a log: " + error.message());
  FileRemover remover(log);
  sys::fs::make_absolute(log);

  std::string self = sys::fs::getMainExecutable("segno", nullptr), fault;
  int status = sys::ExecuteAndWait(
      self,
      {self, "run", level == Level::O0 ? "-O0" : "-O2",
       ("--scheme=" + scheme).str(), ("--test-log=" + log).str(), path},
      std::nullopt, {}, 0, 0, &fault);
  if (auto letters = MemoryBuffer::getFile(log)) {
    tally.tests += (*letters)->getBufferSize();
    tally.failures += (*letters)->getBuffer().count('F');
  }
  if (status != 0)
    tally.addFault(path, status < 0
                             ? fault
                             : "ended with status " + std::to_string(status));
}

int segno::runTestCommand(ArrayRef<const char *> args) {
  cl::OptionCategory category("Options");
  cl::list<std::string> paths(cl::Positional, cl::OneOrMore,
                              cl::desc("FILE..."), cl::cat(category));
  cl::opt<Level> level(
      cl::desc("Optimisation:"), cl::init(Level::O2), cl::cat(category),
      cl::values(clEnumValN(Level::O0, "O0", "None; the reference"),
                 clEnumValN(Level::O2, "O2", "All (the default)")));
  cl::opt<std::string> scheme(
      "scheme", cl::value_desc("NAME"), cl::cat(category),
      cl::desc(
          "Give each script its meaning in this system, as segno run does"));
  SmallVector<const char *> argv = {"segno test"};
  append_range(argv, args);
  cl::HideUnrelatedOptions(category);
  if (!cl::ParseCommandLineOptions(
          static_cast<int>(argv.size()), argv.data(),
          "Runs each file's submodule `test`, or the file if it has none. A "
          "folder stands\nfor the Scheme files under it.\n",
          &errs()))
    return 1;

  if (Error error = frontend::checkSystem(scheme)) {
    WithColor::error(errs(), "segno") << toString(std::move(error)) << '\n';
    return 1;
  }

  Tally tally;
  for (const std::string &path : paths)
    for (const std::string &file : findFiles(path, tally))
      testFile(file, level, scheme, tally);
  if (tally.failures != 0) {
    errs() << tally.failures << '/' << tally.tests << " test failures\n";
    return 1;
  }
  if (tally.tests != 0)
    outs() << tally.tests << (tally.tests == 1 ? " test" : " tests")
           << " passed\n";
  return 0;
}
