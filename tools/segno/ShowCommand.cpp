//===- ShowCommand.cpp - segno show ---------------------------------------===//

#include "ShowCommand.h"
#include "Frontend/Scheme/Listing/Listing.h"
#include "Inputs.h"
#include "Pipeline/Files.h"
#include "Pipeline/Remarks.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace segno;
using frontend::Stage;

static int fail(const Twine &message) {
  WithColor::error(errs(), "segno") << message << '\n';
  return 1;
}

static constexpr StringLiteral overview =
    R"(Prints a stage of a Scheme program as a Racket program. STAGE is one of:

  kernel   the program in A-normal form
  opt      the program as the axioms leave it
  cps      continuation-composing style, with no control operator left
  ds       the inverse: a program in that style, back in direct style
)";

int segno::runShowCommand(ArrayRef<const char *> args) {
  cl::OptionCategory category("Options");
  cl::opt<std::string> stageName(cl::Positional, cl::Required,
                                 cl::desc("STAGE"), cl::cat(category));
  cl::opt<std::string> input(cl::Positional, cl::Required, cl::desc("FILE"),
                             cl::cat(category));
  cl::opt<std::string> path("o", cl::value_desc("OUT"), cl::init("-"),
                            cl::cat(category), cl::desc("The output file"));
  cl::opt<std::string> scheme(
      "scheme", cl::value_desc("NAME"), cl::cat(category),
      cl::desc("Give a script its meaning in this system, as segno run does"));
  cl::opt<bool> remarks(
      "remarks", cl::cat(category),
      cl::desc("For opt: say which axioms fire, and why each capture is left"));
  cl::list<std::string> disabledAxioms(
      "disable-axioms", cl::CommaSeparated, cl::value_desc("NAME,..."),
      cl::cat(category), cl::desc("For opt: switch these axioms off, or all"));
  cl::list<std::string> continuations(
      "continuations", cl::CommaSeparated, cl::value_desc("NAME,..."),
      cl::cat(category),
      cl::desc("For ds: what a continuation parameter is called, if not k"));
  SmallVector<const char *> argv = {"segno show"};
  append_range(argv, args);
  cl::HideUnrelatedOptions(category);
  if (!cl::ParseCommandLineOptions(static_cast<int>(argv.size()), argv.data(),
                                   overview, &errs()))
    return 1;

  auto stage = StringSwitch<std::optional<Stage>>(stageName)
                   .Case("kernel", Stage::Kernel)
                   .Case("opt", Stage::Optimized)
                   .Case("cps", Stage::CCS)
                   .Case("ds", Stage::DirectStyle)
                   .Default(std::nullopt);
  if (!stage)
    return fail("there is no stage '" + stageName +
                "'; the stages are kernel, opt, cps and ds");
  if (stage != Stage::Optimized && (remarks || !disabledAxioms.empty()))
    return fail("only the stage opt takes --remarks and --disable-axioms");
  if (stage != Stage::DirectStyle && !continuations.empty())
    return fail("only the stage ds takes --continuations");
  if (Error error = frontend::checkSystem(scheme))
    return fail(toString(std::move(error)));
  std::string extension = sys::path::extension(input).lower();
  if (is_contained({".mlir", ".mlirbc", ".lam"}, extension))
    return fail("'" + input + "' is not a Scheme program; see " +
                (extension == ".lam" ? "segno term" : "segno build --emit"));
  auto source = MemoryBuffer::getFileOrSTDIN(input);
  if (!source)
    return fail("cannot read '" + input + "': " + source.getError().message());
  if (path != "-" && sys::fs::equivalent(input, path))
    return fail("the output would overwrite the input, '" + path + "'");

  mlir::MLIRContext *context = createContext();
  Inputs diagnostics(context);
  std::vector<Remark> made;
  if (remarks)
    collectRemarks(*context, made);

  frontend::ShowOptions options{*stage, scheme};
  append_range(options.disabledAxioms, disabledAxioms);
  if (!continuations.empty())
    options.continuationNames.assign(continuations.begin(),
                                     continuations.end());
  FailureOr<frontend::SourcedText> listing =
      frontend::showStage(**source, context, options);
  if (failed(listing))
    return 1;
  emitInSourceOrder(made);
  if (Error error = writeFile(path, listing->text, /*isExecutable=*/false))
    return fail("cannot write '" + path + "': " + toString(std::move(error)));
  return 0;
}
