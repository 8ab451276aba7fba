//===- Command.cpp - segno explore ----------------------------------------===//

#include "../Inputs.h"
#include "../ShowCommand.h"
#include "Exploration.h"
#include "Pipeline/Files.h"
#include "Support/Encoding.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace segno;
using namespace segno::explore;

static int fail(const Twine &message) {
  WithColor::error(errs(), "segno") << message << '\n';
  return 1;
}

/// The file's text, with the lines and columns that its front end gives it.
static Expected<std::string> readSource(StringRef path) {
  auto bytes = MemoryBuffer::getFile(path);
  if (!bytes)
    return errorCodeToError(bytes.getError());
  if (sys::path::extension(path).equals_insensitive(".mlirbc"))
    return "";
  Expected<std::string> text = decodeToUTF8((*bytes)->getBuffer());
  return text ? normalizeLineEnds(*text) : std::move(text);
}

int segno::runExploreCommand(ArrayRef<const char *> args) {
  cl::OptionCategory category("Options");
  cl::opt<std::string> input(cl::Positional, cl::Required, cl::desc("FILE"),
                             cl::cat(category));
  cl::opt<std::string> path("o", cl::value_desc("PAGE.html"), cl::cat(category),
                            cl::desc("The page; by default, named after FILE"));
  cl::opt<std::string> scheme(
      "scheme", cl::value_desc("NAME"), cl::cat(category),
      cl::desc("Give a script its meaning in this system, as segno run does"));
  SmallVector<const char *> argv = {"segno explore"};
  append_range(argv, args);
  cl::HideUnrelatedOptions(category);
  if (!cl::ParseCommandLineOptions(
          static_cast<int>(argv.size()), argv.data(),
          "Writes one web page with the stages of a program, a term or a "
          "module,\nthe axioms that rewrite it, and what becomes of each "
          "capture.\n",
          &errs()))
    return 1;
  if (Error error = frontend::checkSystem(scheme))
    return fail(toString(std::move(error)));
  if (path.empty())
    path = (sys::path::stem(input) + ".html").str();
  Expected<std::string> source = readSource(input);
  if (!source)
    return fail("cannot read '" + input + "': " + toString(source.takeError()));

  mlir::MLIRContext *context = createContext();
  Inputs inputs(context);
  inputs.setSchemeOptions({scheme});
  Observer observer(context);

  std::string extension = sys::path::extension(input).lower();
  Exploration exploration;
  exploration.file = input;
  exploration.source = *source;
  exploration.language = extension == ".lam"                         ? "term"
                         : StringRef(extension).starts_with(".mlir") ? "mlir"
                                                                     : "scheme";
  mlir::ModuleOp module;
  if (exploration.language == "term") {
    auto imported = addTermViews(exploration, observer, context);
    if (failed(imported))
      return 1;
    module = imported->release();
  } else if (!(module = inputs.read(input.getValue()))) {
    return 1;
  }
  if (inputs.contains(path) || sys::fs::equivalent(input, path))
    return fail("the output would overwrite the input, '" + path + "'");
  if (exploration.language == "scheme")
    addListings(exploration, observer, context, scheme);
  if (module && failed(addCompilation(module, exploration, observer)))
    return 1;
  if (Error error =
          writeFile(path, writePage(exploration), /*isExecutable=*/false))
    return fail("cannot write '" + path + "': " + toString(std::move(error)));
  return 0;
}
