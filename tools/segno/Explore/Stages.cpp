//===- Stages.cpp - The stages, rewrites and captures of a program --------===//

#include "Exploration.h"
#include "Frontend/Scheme/Listing/Listing.h"
#include "Pipeline/Lifted.h"
#include "Pipeline/Native.h"
#include "Pipeline/Remarks.h"
#include "mlir/IR/AsmState.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/Verifier.h"
#include "segno/Dialect/Segno/IR/Segno.h"
#include "segno/Pipeline/Compile.h"
#include "llvm/ADT/StringExtras.h"

#include <map>
#include <set>

using namespace mlir;
using namespace segno;
using namespace segno::explore;

/// The whole program is printed after each rewrite, up to this many ops in all.
constexpr size_t mostOpsPrinted = 200000;
/// A listing's flow analysis is quadratic: at this size each op counts twice.
constexpr size_t opsThatCountTwice = 10000;

static FileLineColLoc getPlace(Location loc) {
  return loc->findInstanceOf<FileLineColLoc>();
}

Observer::Observer(MLIRContext *context) : context(context) {
  hearRemarks(*context, [this](const Remark &remark) {
    if (onRemark)
      onRemark(remark.loc, remark.axiom, remark.text);
  });
}

std::optional<std::string> Observer::attempt(function_ref<bool()> action) {
  std::string first;
  ScopedDiagnosticHandler quiet(context, [&](Diagnostic &diagnostic) {
    if (first.empty() &&
        diagnostic.getSeverity() == DiagnosticSeverity::Error) {
      if (FileLineColLoc place = getPlace(diagnostic.getLocation()))
        first = "Line " + std::to_string(place.getLine()) + ": ";
      first += diagnostic.str();
    }
    return success();
  });
  return action() ? std::nullopt : std::optional(first);
}

void Observer::recordRewrites(ModuleOp module, Printer print,
                              Exploration &out) {
  auto snapshot = [=, this, printed = size_t(0)]() mutable {
    std::optional<std::string> text;
    if (printed > mostOpsPrinted)
      return text;
    // Functions that only use one another lose their operands before they go.
    bool isWhole = true;
    size_t size = 0;
    module.walk([&](Operation *op) {
      ++size;
      isWhole &= !llvm::is_contained(op->getOperands(), Value());
    });
    printed += size + size * size / opsThatCountTwice;
    if (isWhole)
      attempt([&] { return (text = print(module)).has_value(); });
    return text;
  };
  out.start = snapshot().value_or("");
  onRemark = [=, &out](Location loc, StringRef axiom, StringRef text) mutable {
    if (!axiom.empty() && getPlace(loc))
      out.rewrites.push_back(
          {axiom.str(), text.str(), getPlace(loc), snapshot()});
  };
}

void explore::addListings(Exploration &out, Observer &observer,
                          MLIRContext *context, StringRef system) {
  auto add = [&](StringRef name, StringRef note,
                 frontend::ShowOptions options) {
    options.system = system;
    Stage &stage = out.stages.emplace_back(Stage{name.str(), note.str(), {}});
    std::optional<std::string> error = observer.attempt([&] {
      FailureOr<SourcedText> listing =
          frontend::showStage({out.source, out.file}, context, options);
      stage.contents = std::move(listing).value_or(SourcedText());
      return !stage.contents.text.empty();
    });
    stage.note = error.value_or(stage.note);
    observer.onRemark = nullptr;
  };
  add("Kernel", "Every operand is a value.", {frontend::Stage::Kernel});
  frontend::ShowOptions optimized{frontend::Stage::Optimized};
  optimized.beforeAxioms = [&](ModuleOp module) {
    auto print = [](ModuleOp now) -> std::optional<std::string> {
      FailureOr<SourcedText> listing = frontend::listModule(now);
      return failed(listing) ? std::nullopt : std::optional(listing->text);
    };
    observer.recordRewrites(module, print, out);
  };
  add("Axioms", "The source as the axioms leave it.", optimized);
  add("CPS", "Continuation-composing style.", {frontend::Stage::CCS});
}

namespace {
/// Starts again from the left where the indentation gets too deep. Each call of
/// a long body in CCS nests the rest, so the spaces would be quadratic.
class ShallowStream : public llvm::raw_ostream {
public:
  explicit ShallowStream(std::string &text) : text(text) { SetUnbuffered(); }

private:
  void write_impl(const char *data, size_t size) override {
    constexpr size_t deepest = 48;
    for (StringRef rest(data, size); !rest.empty();) {
      if (indentation) {
        size_t spaces = rest.size() - rest.ltrim(' ').size();
        *indentation += spaces;
        rest = rest.drop_front(spaces);
        if (rest.empty())
          return;
        text.append(*indentation % deepest, ' ');
      }
      size_t end = rest.find('\n');
      StringRef line = end == StringRef::npos ? rest : rest.take_front(end + 1);
      text += line;
      rest = rest.drop_front(line.size());
      indentation =
          line.ends_with("\n") ? std::optional<size_t>(0) : std::nullopt;
    }
  }

  uint64_t current_pos() const override { return text.size(); }

  std::string &text;
  /// The spaces so far, on a line that has nothing else yet.
  std::optional<size_t> indentation = 0;
};
} // namespace

/// Each line has the origin of the first op on it.
static SourcedText printModule(ModuleOp module) {
  SourcedText out;
  AsmState::LocationMap positions;
  AsmState state(module, OpPrintingFlags().assumeVerified(), &positions);
  ShallowStream os(out.text);
  module->print(os, state);

  SmallVector<StringRef> lines(llvm::split(out.text, '\n'));
  std::map<unsigned, FileLineColLoc> origins;
  module.getBody()->walk<WalkOrder::PreOrder>([&](Operation *op) {
    auto position = positions.find(op);
    if (position != positions.end() && getPlace(op->getLoc()))
      origins.try_emplace(position->second.first, getPlace(op->getLoc()));
  });
  for (auto [number, origin] : origins) {
    StringRef line = lines[number - 1].ltrim();
    size_t begin = line.data() - out.text.data();
    out.spans.push_back({begin, begin + line.size(), origin});
  }
  return out;
}

/// Takes the line tables out of LLVM IR, and makes origins of them.
static SourcedText readLineTables(StringRef ir, StringAttr file) {
  auto getNumber = [](StringRef text, StringRef key) {
    unsigned number = 0;
    StringRef digits = text.split(key).second;
    digits.consumeInteger(10, number);
    return number;
  };
  DenseMap<unsigned, FileLineColLoc> places;
  for (StringRef line : llvm::split(ir, '\n'))
    if (line.starts_with("!") && line.contains("!DILocation("))
      places[getNumber(line, "!")] = FileLineColLoc::get(
          file, getNumber(line, "line: "), getNumber(line, "column: "));
  SourcedText out;
  for (StringRef line : llvm::split(ir, '\n')) {
    if (line.starts_with("!"))
      continue;
    size_t mark = line.rfind(" !dbg !"), begin = out.text.size();
    if (mark == StringRef::npos) {
      out.text += line;
    } else {
      out.text += line.take_front(mark).rtrim(',');
      out.text +=
          line.substr(mark + strlen(" !dbg !")).drop_while(llvm::isDigit);
      if (FileLineColLoc place =
              places.lookup(getNumber(line.substr(mark), "!dbg !")))
        out.spans.push_back(
            {begin + line.find_first_not_of(' '), out.text.size(), place});
    }
    out.text += '\n';
  }
  return out;
}

/// Goes on from the specialised module. The passes before have added no scopes,
/// so this has the line tables of `-g` without its code for traces.
static Stage compileToLLVM(ModuleOp module, StringRef file,
                           Observer &observer) {
  Stage stage{"LLVM IR", "After LLVM's own optimisations.", {}};
  CompileOptions options;
  options.output = Output::LLVM;
  options.lineTables = true;
  PassManager pm(module->getName());
  pm.enableVerifier(false);
  populateToLLVM(pm, options);
  SmallVector<Bytes> files;
  std::optional<std::string> error = observer.attempt([&] {
    FailureOr<const CrossTarget *> target = findTarget(module, options);
    return succeeded(target) && succeeded(pm.run(module)) &&
           succeeded(generateCode(module, options, {*target}, files));
  });
  if (error)
    stage.note = *error;
  else
    stage.contents = readLineTables(files.front(),
                                    StringAttr::get(module.getContext(), file));
  return stage;
}

namespace {
/// Follows each capture by its place in the source.
class CaptureLog {
public:
  /// Those that `module` has are kept, and all earlier ones have been removed.
  void survey(ModuleOp module) {
    for (Capture &capture : llvm::make_second_range(captures))
      capture.fate = "removed";
    module.walk([&](Operation *op) {
      FileLineColLoc place = getPlace(op->getLoc());
      if (!place || !isa<ShiftOp, CallCCOp, AbortOp, PerformOp>(op))
        return;
      captures.try_emplace(getKey(place), Capture{place, getName(op), "", {}})
          .first->second.fate = "kept";
    });
  }

  void hear(Location loc, StringRef axiom, StringRef text) {
    if (FileLineColLoc place = getPlace(loc))
      remarks[getKey(place)].insert(
          {axiom.str(),
           axiom.empty() ? text.str() : (axiom + ": " + text).str()});
  }

  std::vector<Capture> finish() {
    std::vector<Capture> all;
    for (auto &[key, capture] : captures) {
      for (const auto &[axiom, text] : remarks[key]) {
        if (axiom == "in-place")
          capture.fate = "in place";
        else if (axiom == "erase-to-shift")
          capture.fate = "kept";
        else if (llvm::is_contained({"beta-omega", "beta-lift", "beta-flat",
                                     "assoc", "eta-let"},
                                    axiom))
          continue;
        capture.reasons.push_back(text);
      }
      if (capture.reasons.empty() && capture.fate == "removed")
        capture.reasons.emplace_back("no path reaches it");
      all.push_back(std::move(capture));
    }
    return all;
  }

private:
  using Key = std::tuple<StringRef, unsigned, unsigned>;
  static Key getKey(FileLineColLoc place) {
    return {place.getFilename(), place.getLine(), place.getColumn()};
  }

  static std::string getName(Operation *op) {
    if (auto shift = dyn_cast<ShiftOp>(op))
      return stringifyShiftKind(shift.getKind()).str();
    if (auto callcc = dyn_cast<CallCCOp>(op))
      return callcc.isPlain() ? "call/cc" : "call/ec";
    if (auto perform = dyn_cast<PerformOp>(op))
      return ("perform @" + perform.getEffect()).str();
    return "abort";
  }

  using Said = std::pair<std::string, std::string>;
  std::map<Key, Capture> captures;
  std::map<Key, SetVector<Said, std::vector<Said>, std::set<Said>>> remarks;
};
} // namespace

LogicalResult explore::addCompilation(ModuleOp module, Exploration &out,
                                      Observer &observer) {
  if (failed(verify(module)))
    return failure();
  auto add = [&](StringRef name, StringRef note) {
    out.stages.push_back({name.str(), note.str(), printModule(module)});
  };
  auto run = [&](function_ref<void(OpPassManager &)> populate) {
    PassManager pm(module->getName());
    pm.enableVerifier(false);
    populate(pm);
    return succeeded(pm.run(module));
  };

  CaptureLog log;
  log.survey(module);
  if (out.language == "mlir")
    observer.recordRewrites(
        module, [](ModuleOp now) { return printModule(now).text; }, out);
  else
    add("λcS", "The module that the front end makes.");
  auto record = std::exchange(observer.onRemark, nullptr);
  observer.onRemark = [&](Location loc, StringRef axiom, StringRef text) {
    log.hear(loc, axiom, text);
    if (record)
      record(loc, axiom, text);
  };
  bool isCompiled = run([](OpPassManager &pm) { populateDirectStyle(pm, {}); });
  record = nullptr;
  if (isCompiled) {
    log.survey(module);
    add("Optimised λcS", "After the erasure of tags, and the axioms.");
    isCompiled = run([](OpPassManager &pm) { populateLiftedToCCS(pm, {}); });
  }
  observer.onRemark = nullptr;
  if (!isCompiled)
    return failure();
  out.captures = log.finish();
  add("CCS", "After the CPS translation.");
  // Only a closed term can be compiled further.
  if (hasExport(module, ExportKind::Term))
    return success();

  if (!run([](OpPassManager &pm) { populateSpecialization(pm, {}); }))
    return failure();
  add("Specialised", "Contracted CCS, after inlining.");
  OwningOpRef<ModuleOp> specialized = module.clone();
  if (!run([](OpPassManager &pm) { populateClosureConversion(pm, {}); }))
    return failure();
  add("Closed", "No function has a free variable.");
  out.stages.push_back(compileToLLVM(*specialized, out.file, observer));
  return success();
}
