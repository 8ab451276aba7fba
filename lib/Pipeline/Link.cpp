//===- Link.cpp - Links objects with the runtime --------------------------===//

#include "Pipeline/Native.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Object/Archive.h"
#include "llvm/Object/ObjectFile.h"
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

static Error addUndefinedSymbols(const object::Binary &binary,
                                 SmallVectorImpl<std::string> &names) {
  const auto *file = dyn_cast<object::ObjectFile>(&binary);
  if (!file)
    return createStringError("not an object");
  for (object::SymbolRef symbol : file->symbols()) {
    Expected<uint32_t> flags = symbol.getFlags();
    if (!flags)
      return flags.takeError();
    if (!(*flags & object::SymbolRef::SF_Undefined))
      continue;
    Expected<StringRef> name = symbol.getName();
    if (!name)
      return name.takeError();
    names.emplace_back(*name);
  }
  return Error::success();
}

/// Follows undefined symbols through the runtime's archive, as the linker will.
/// `--as-needed` is not enough, since the library must still be installed.
static Expected<bool> reachesGMP(ArrayRef<std::string> objects,
                                 StringRef runtime) {
  SmallVector<std::string> wanted;
  for (const std::string &path : objects) {
    auto file = object::createBinary(path);
    if (!file)
      return file.takeError();
    if (Error error = addUndefinedSymbols(*file->getBinary(), wanted))
      return std::move(error);
  }
  auto file = object::createBinary(runtime);
  if (!file)
    return file.takeError();
  auto *archive = dyn_cast<object::Archive>(file->getBinary());
  if (!archive)
    return createStringError("not an archive");
  StringMap<object::Archive::Symbol> unreached;
  for (const object::Archive::Symbol &symbol : archive->symbols())
    unreached.try_emplace(symbol.getName(), symbol);

  while (!wanted.empty()) {
    std::string name = wanted.pop_back_val();
    if (name.starts_with("__gmp"))
      return true;
    auto found = unreached.find(name);
    if (found == unreached.end())
      continue;
    Expected<object::Archive::Child> member = found->second.getMember();
    unreached.erase(found);
    if (!member)
      return member.takeError();
    auto binary = member->getAsBinary();
    if (!binary)
      return binary.takeError();
    if (Error error = addUndefinedSymbols(**binary, wanted))
      return std::move(error);
  }
  return false;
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
  command.append({*runtime, "-Wl,--gc-sections,--as-needed"});
  // What cannot be read here is left for the linker to take or to report.
  if (expectedToOptional(reachesGMP(objects, *runtime)).value_or(true))
    command.push_back("-lgmp");
  command.push_back("-lm");
  std::string message;
  if (sys::ExecuteAndWait(*compiler, command, std::nullopt, {}, 0, 0,
                          &message) != 0)
    return createStringError("linking failed" +
                             (message.empty() ? "" : ": " + message));
  return Error::success();
}
