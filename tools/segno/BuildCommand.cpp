//===- BuildCommand.cpp - segno build and segno run -----------------------===//

#include "BuildCommand.h"
#include "Inputs.h"
#include "Pipeline/Jit/Program.h"
#include "Pipeline/Remarks.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/Support/FileUtilities.h"
#include "segno/Pipeline/Compile.h"
#include "segno/Pipeline/Registration.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace segno;

namespace {
enum class Level : uint8_t { O0, O2 };
enum class Heap : uint8_t { Shared, Thread };

/// The flags of both verbs.
struct Flags {
  cl::OptionCategory category{"Options"};
  cl::list<std::string> inputs{cl::Positional, cl::OneOrMore,
                               cl::desc("FILE..."), cl::cat(category)};
  cl::opt<std::string> depfile{
      "depfile", cl::value_desc("FILE"), cl::cat(category),
      cl::desc("List the files that were read, as a rule for Make or Ninja")};
  cl::opt<Level> level{
      cl::desc("Optimisation:"), cl::init(Level::O2), cl::cat(category),
      cl::values(clEnumValN(Level::O0, "O0", "None; the reference"),
                 clEnumValN(Level::O2, "O2", "All (the default)"))};
  cl::opt<std::string> target{
      "target", cl::value_desc("TRIPLE"), cl::cat(category),
      cl::desc("Compile for aarch64-linux-gnu or wasm32-wasip1")};
  cl::opt<std::string> scheme{
      "scheme", cl::value_desc("NAME"), cl::cat(category),
      cl::desc("Give a script its meaning in racket, r7rs, guile, chez or "
               "chicken")};
  cl::opt<bool> lineTables{"g", cl::desc("Add line tables for a debugger"),
                           cl::cat(category)};
  cl::opt<Heap> heap{
      "heap", cl::desc("What threads allocate on:"), cl::init(Heap::Shared),
      cl::cat(category),
      cl::values(clEnumValN(Heap::Shared, "shared",
                            "One heap, under a lock (the default)"),
                 clEnumValN(Heap::Thread, "thread", "A heap for each thread"))};
  cl::opt<bool> remarks{
      "remarks", cl::cat(category),
      cl::desc("Say which axioms fire, and why each capture is left")};
  cl::list<std::string> disabledAxioms{
      "disable-axioms", cl::CommaSeparated, cl::value_desc("NAME,..."),
      cl::cat(category), cl::desc("Switch these axioms off, or all")};
  cl::opt<bool> verifyEach{"verify-each", cl::cat(category),
                           cl::desc("Verify the module after each pass")};
  cl::opt<bool> timePasses{"timing", cl::cat(category),
                           cl::desc("Show the time that each pass takes")};
  cl::opt<bool> dumpPipeline{
      "dump-pass-pipeline", cl::cat(category),
      cl::desc("Show the passes, as segno-opt takes them")};
  cl::opt<std::string> testLog{
      "test-log", cl::Hidden, cl::cat(category),
      cl::desc("For segno test: run the file's tests, and log them here")};

  bool parse(const char *verb, const char *overview,
             ArrayRef<const char *> args) {
    SmallVector<const char *> argv = {verb};
    append_range(argv, args);
    cl::HideUnrelatedOptions(category);
    return cl::ParseCommandLineOptions(static_cast<int>(argv.size()),
                                       argv.data(), overview, &errs());
  }
};
} // namespace

static int fail(const Twine &message) {
  WithColor::error(errs(), "segno") << message << '\n';
  return 1;
}

/// Writes to `path`, unless there is a `program` to fill.
static int build(const Flags &flags, Output output, StringRef path,
                 Program *program = nullptr) {
  mlir::MLIRContext *context = createContext();
  Inputs inputs(context);
  if (Error error = frontend::checkSystem(flags.scheme))
    return fail(toString(std::move(error)));
  inputs.setSchemeOptions({flags.scheme, flags.testLog});
  mlir::ModuleOp module = inputs.read(flags.inputs);
  if (!module)
    return 1;
  if (output != Output::Executable && !inputs.getObjects().empty())
    return fail("'" + inputs.getObjects().front() +
                "' is already compiled, so it can only go into an executable");
  for (StringRef written : {path, StringRef(flags.depfile)})
    if (inputs.contains(written))
      return fail("the output would overwrite the input, '" + written + "'");

  CompileOptions options;
  options.optimize = flags.level == Level::O2;
  options.lineTables = flags.lineTables;
  options.threadHeap = flags.heap == Heap::Thread;
  append_range(options.disabledAxioms, flags.disabledAxioms);
  options.output = output;
  options.target = flags.target;
  options.objects = inputs.getObjects();
  // Segno's own front ends make valid modules.
  options.verifyInput =
      flags.verifyEach || flags.inputs.size() > 1 ||
      sys::path::extension(flags.inputs[0]).starts_with_insensitive(".mlir");
  options.configurePasses = [&](mlir::PassManager &pm) {
    pm.enableVerifier(flags.verifyEach);
    if (flags.timePasses)
      pm.enableTiming();
    if (flags.dumpPipeline) {
      pm.printAsTextualPipeline(errs());
      errs() << '\n';
    }
  };
  std::vector<Remark> remarks;
  if (flags.remarks)
    collectRemarks(*context, remarks);
  if (failed(program ? program->compile(module, options)
                     : compile(module, path, options)))
    return 1;
  emitInSourceOrder(remarks);
  if (flags.depfile.empty())
    return 0;
  if (Error error = inputs.writeDepfile(flags.depfile, path))
    return fail("cannot write '" + flags.depfile +
                "': " + toString(std::move(error)));
  return 0;
}

int segno::runBuildCommand(ArrayRef<const char *> args) {
  Flags flags;
  cl::opt<std::string> path("o", cl::value_desc("OUT"), cl::cat(flags.category),
                            cl::desc("The output file"));
  cl::opt<Output> output(
      "emit", cl::desc("What to write:"), cl::init(Output::Executable),
      cl::cat(flags.category),
      cl::values(
          clEnumValN(Output::DirectStyle, "ds", "The module as imported"),
          clEnumValN(Output::Optimized, "opt", "After the axioms"),
          clEnumValN(Output::CCS, "ccs", "After the CPS translation"),
          clEnumValN(Output::Specialized, "specialized",
                     "After specialisation"),
          clEnumValN(Output::Closed, "closed", "After closure conversion"),
          clEnumValN(Output::LLVM, "llvm", "LLVM IR"),
          clEnumValN(Output::Assembly, "asm", "Assembly"),
          clEnumValN(Output::Object, "obj", "An object file"),
          clEnumValN(Output::Executable, "exe",
                     "An executable (the default)")));
  if (!flags.parse("segno build",
                   "Compiles a program. Without -o, text goes to standard "
                   "output, and a binary\nto the current folder, named after "
                   "the first FILE.\n",
                   args))
    return 1;

  if (path.empty()) {
    std::string stem = sys::path::stem(flags.inputs.front()).str();
    path = output < Output::Object            ? "-"
           : output == Output::Object         ? stem + ".o"
           : flags.target.starts_with("wasm") ? stem + ".wasm"
                                              : stem;
  }
  return build(flags, output, path);
}

int segno::runRunCommand(ArrayRef<const char *> args) {
  ArrayRef<const char *> own =
      args.take_until([](StringRef arg) { return arg == "--"; });
  Flags flags;
  if (!flags.parse("segno run",
                   "Compiles a program and runs it. Arguments after -- are the "
                   "program's.\n",
                   own))
    return 1;

  Program program;
  if (int status = runOnLargeStack(
          [&] { return build(flags, Output::Executable, "-", &program); }))
    return status;
  // As under raco test, tests run in their file's folder.
  if (StringRef folder = sys::path::parent_path(flags.inputs.front());
      !flags.testLog.empty() && !folder.empty())
    if (std::error_code error = sys::fs::set_current_path(folder))
      return fail("cannot enter '" + folder + "': " + error.message());
  SmallVector<const char *> argv = {flags.inputs.front().c_str()};
  append_range(argv, args.drop_front(std::min(own.size() + 1, args.size())));
  return fail("cannot run the program: " + toString(program.start(argv)));
}
