//===- Simplifier.h - One sweep over contracted CCS -----------------------===//
//
// What the files of --segno-specialize share: the set of rules, the limits on
// copying, and the state of a sweep. Specialize.cpp has the overview.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_SPECIALIZE_SIMPLIFIER_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_SPECIALIZE_SIMPLIFIER_H

#include "Dialect/Segno/IR/RestLists.h"
#include "Dialect/Segno/Transforms/Specialize/Terms.h"

#include <bitset>

namespace segno::specialize {

/// The sizes, in ops, up to which a body is copied.
namespace limits {
/// Hardly more than the call or throw that it replaces.
constexpr unsigned tiny = 6;
/// In code that may run often.
constexpr unsigned small = 30;
/// Where the copy gets to know a function or continuation that it uses.
constexpr unsigned specialized = 120;
/// All the copies of one function together, unless it is no larger than a
/// structure's accessor.
constexpr unsigned allCopies = 240, accessor = 15;
/// A static function moves into its one caller only while that stays below
/// this, as LLVM is slower than linear in the size of a function.
constexpr unsigned host = 1000;
/// The most parameters that one record or variant becomes.
constexpr unsigned fields = 16;
} // namespace limits

enum class Rule : uint8_t {
#define RULE(Id, name, remark) Id,
#include "Dialect/Segno/Transforms/Specialize/Rules.def"
  Count
};

/// The rules that may fire.
class RuleSet {
public:
  /// Returns the rules with these names, or all if there is no name. An unknown
  /// one is an error at `loc`.
  static mlir::FailureOr<RuleSet> select(llvm::ArrayRef<std::string> names,
                                         mlir::Location loc);

  bool contains(Rule rule) const { return members[llvm::to_underlying(rule)]; }

  /// The last condition of every rule. Returns true if the rule is in the set,
  /// and then remarks that it fires at `op`.
  bool fire(Rule rule, mlir::Operation *op) const;

private:
  std::bitset<llvm::to_underlying(Rule::Count)> members;
};

/// Groups the ops of a recursive scope that `roots` reach into strongly
/// connected components, each after those that it uses.
llvm::SmallVector<llvm::SmallVector<mlir::Operation *, 1>>
findComponents(mlir::Block &scope, llvm::ArrayRef<mlir::Operation *> roots);

/// Returns the members of a recursive scope, with the small ones first, so that
/// those are ready to be copied into the others.
llvm::SmallVector<mlir::Operation *>
putSmallFirst(llvm::ArrayRef<mlir::Operation *> members);

/// Moves each closure and resumption into the one arm that needs it.
void sinkAllocations(mlir::ModuleOp module, RuleSet rules);

/// Passes fields for the records that are only read. Returns true if there was
/// one.
bool flattenRecords(mlir::ModuleOp module, RuleSet rules);

/// Replaces each local cell of known functions by their numbers and
/// variables. Returns true if there was one.
bool makeStateMachines(mlir::ModuleOp module, RuleSet rules);

/// Each rule returns true if it fired. A rule on a term replaces that term.
class Simplifier {
public:
  Simplifier(mlir::ModuleOp module, RuleSet rules);

  /// Returns true if anything changed.
  bool sweep();

  /// See BaseCases.cpp. Returns true if anything changed.
  bool inlineBaseCases();

private:
  using Operation = mlir::Operation;

  // Simplifier.cpp: the traversal.
  void simplifyBody(Operation *abstraction);
  void simplify(mlir::Block &block);
  /// Returns the op to visit next.
  Operation *simplifyDefinition(Operation *op);
  bool reduceTerm(Operation *term);
  /// Takes the op out. It stays allocated until the end of the sweep.
  void discard(Operation *op);
  bool isDiscarded(Operation *op) { return op->getBlock() == &graveyard; }
  /// Returns true if the growth budget allows a copy of this size.
  bool spend(unsigned size);

  // Shrinking.cpp.
  bool fold(Operation *op);
  bool reduceBranch(BranchOp branch);
  bool endAfter(Operation *op);
  void removeIfDead(Operation *op);
  /// Returns the module's live ops, each after those that it uses.
  llvm::SetVector<Operation *> removeDeadStatics();
  bool splitLetRec(LetRecOp letrec);

  // Inlining.cpp.
  bool reduceCall(CallOp call);
  bool inlineWithRest(CallOp call, LambdaOp lambda);
  bool specializeCall(CallOp call, LambdaOp lambda);
  bool reduceThrow(ThrowOp jump);
  bool reduceEta(ContOp cont);

  /// Returns the lists of the language whose ops the module has, or null.
  const RestListInterface *getLists();
  unsigned getCopyLimit(CallOp call, LambdaOp lambda);
  bool payForCopy(LambdaOp lambda, unsigned size, unsigned limit);
  void inlineAt(Operation *jump, Operation *abstraction, bool copy);

  // Delimiters.cpp.
  bool openDelimiter(DelimitOp delimit);
  bool absorbDelimiter(ContOp cont);

  // Contification.cpp.
  bool loopify(LambdaOp lambda);
  bool contify(LambdaOp lambda);

  // Uncurrying.cpp.
  bool uncurry(Operation *abstraction);

  // Parameters.cpp.
  bool pruneParameters(Operation *abstraction);

  mlir::ModuleOp module;
  RuleSet rules;
  std::optional<const RestListInterface *> lists;
  mlir::OwningOpRef<mlir::ModuleOp> scratch;
  /// The body of `scratch`, where discarded ops wait.
  mlir::Block &graveyard;
  /// The abstractions whose bodies are being rewritten, and so cannot be moved.
  llvm::DenseSet<Operation *> enclosing;
  /// How many of those can run more than once.
  unsigned repeatDepth = 0;
  /// How many are loops, or call themselves.
  unsigned loopDepth = 0;
  /// How often this sweep has rewritten each abstraction's body.
  llvm::DenseMap<Operation *, unsigned> visits;
  /// For each static function in a mutual recursion, the first of its members.
  llvm::DenseMap<Operation *, Operation *> cycles;
  /// The static function that is being rewritten, and its size.
  Operation *host = nullptr;
  unsigned hostSize = 0;
  /// How many ops may still be copied, and how many more for the sole gain of a
  /// call outside any loop.
  unsigned budget, plainBudget;
  bool changed = false;
};

} // namespace segno::specialize

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_SPECIALIZE_SIMPLIFIER_H
