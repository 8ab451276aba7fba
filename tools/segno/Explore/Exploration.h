//===- Exploration.h - What a page shows of one file ----------------------===//

#ifndef SEGNO_TOOLS_SEGNO_EXPLORE_EXPLORATION_H
#define SEGNO_TOOLS_SEGNO_EXPLORE_EXPLORATION_H

#include "Frontend/Scheme/Listing/Text.h"
#include "mlir/IR/BuiltinOps.h"
#include "llvm/Support/JSON.h"

namespace segno::explore {

using frontend::SourcedText;

struct Stage {
  std::string name;
  /// What it is, or why it has no text.
  std::string note;
  SourcedText contents;
};

/// One use of an axiom.
struct Rewrite {
  std::string axiom, remark;
  mlir::FileLineColLoc place;
  /// The program after it. Nothing once printing has had its share of time.
  std::optional<std::string> result;
};

struct Capture {
  mlir::FileLineColLoc place;
  std::string name;
  /// "removed", "in place" or "kept".
  llvm::StringRef fate;
  std::vector<std::string> reasons;
};

struct Exploration {
  /// "scheme", "term" or "mlir".
  llvm::StringRef language;
  llvm::StringRef file, source;
  std::vector<Stage> stages;
  /// The program that the first rewrite acts on.
  std::string start;
  std::vector<Rewrite> rewrites;
  std::vector<Capture> captures;
  /// For a term: its reduction, and its reduction graph.
  llvm::json::Array reduction, graph;
};

/// Hears the remarks that are made in a context, which can have one hearer.
class Observer {
public:
  explicit Observer(mlir::MLIRContext *context);

  using Printer = std::function<std::optional<std::string>(mlir::ModuleOp)>;
  /// Records in `out` the rewrites of `module` from now on.
  void recordRewrites(mlir::ModuleOp module, Printer print, Exploration &out);
  /// Runs `action` and returns its first error, if it fails. Prints nothing.
  std::optional<std::string> attempt(llvm::function_ref<bool()> action);

  /// The axiom is empty in a remark of something that was left undone.
  std::function<void(mlir::Location, llvm::StringRef axiom,
                     llvm::StringRef text)>
      onRemark;

private:
  mlir::MLIRContext *context;
};

/// Adds the stages of a Scheme program as Racket, and its rewrites.
void addListings(Exploration &out, Observer &observer,
                 mlir::MLIRContext *context, llvm::StringRef system);

/// Adds the stages, rewrites and reductions of a term. Returns its module if it
/// is open, and so has no program. Reports what is no term, and then fails.
mlir::FailureOr<mlir::OwningOpRef<mlir::ModuleOp>>
addTermViews(Exploration &out, Observer &observer, mlir::MLIRContext *context);

/// Adds the stages of the compiler, the captures, and the rewrites unless there
/// are some. Reports an error in `module`, and then fails.
mlir::LogicalResult addCompilation(mlir::ModuleOp module, Exploration &out,
                                   Observer &observer);

std::string writePage(const Exploration &exploration);

} // namespace segno::explore

#endif // SEGNO_TOOLS_SEGNO_EXPLORE_EXPLORATION_H
