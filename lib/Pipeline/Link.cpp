//===- Link.cpp - Links objects with the runtime --------------------------===//

#include "Pipeline/Native.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace segno;

static Expected<std::string> findRuntime(const CompileOptions &options) {
  if (!options.runtimeLibrary.empty())
    return options.runtimeLibrary;
  SmallString<128> path(sys::fs::getMainExecutable(nullptr, nullptr));
  sys::path::remove_filename(path);
  sys::path::append(path, "..", "lib", "libSegnoRuntime.a");
  for (StringRef candidate : {path.str(), StringRef(SEGNO_BUILT_RUNTIME)})
    if (sys::fs::exists(candidate))
      return candidate.str();
  return createStringError("cannot find Segno's runtime, " + path);
}

static Expected<std::string> findCompiler() {
  for (StringRef name : {"cc", "gcc", "clang-22", "clang"})
    if (ErrorOr<std::string> path = sys::findProgramByName(name))
      return *path;
  return createStringError("linking needs a C compiler, but none of cc, gcc "
                           "and clang is on the PATH");
}

Error segno::linkExecutable(ArrayRef<std::string> objects, StringRef executable,
                            const CompileOptions &options) {
  Expected<std::string> runtime = findRuntime(options);
  if (!runtime)
    return runtime.takeError();
  Expected<std::string> compiler = findCompiler();
  if (!compiler)
    return compiler.takeError();

  SmallVector<StringRef> command = {*compiler, "-no-pie", "-o", executable};
  append_range(command, objects);
  command.append({*runtime, "-Wl,--gc-sections,--as-needed", "-lgmp", "-lm"});
  std::string message;
  if (sys::ExecuteAndWait(*compiler, command, std::nullopt, {}, 0, 0,
                          &message) != 0)
    return createStringError("linking failed" +
                             (message.empty() ? "" : ": " + message));
  return Error::success();
}
