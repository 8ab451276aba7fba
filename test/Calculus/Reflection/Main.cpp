//===- Main.cpp - Checks the theorems of the reflection -------------------===//
//
// segno-test-reflection [OPTION...] [THEOREM...] prints a line on each theorem
// whose name begins with an argument, and fails if any of them does.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Calculus.h"
#include "Frontend/Term/Terms.h"
#include "Reflection.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/Support/CommandLine.h"

using namespace llvm;
using namespace segno;
using namespace segno::calculus;
using namespace segno::calculus::testing;

static cl::list<std::string> prefixes(cl::Positional, cl::desc("THEOREM..."));
static cl::opt<int> extraSize("extra-size", cl::desc("Try larger small terms"));
static cl::opt<unsigned> randomCount("random", cl::init(Effort().randomCount),
                                     cl::desc("Try so many random terms"));
static cl::opt<unsigned> seed("seed", cl::init(Effort().seed));
static cl::opt<bool>
    dropEachRule("drop-each-rule",
                 cl::desc("Show that no rule can be left out unnoticed"));
static cl::opt<bool>
    breakShift("break-shift",
               cl::desc("Let β.S of λcS forget the reset that it copies"));

Term testing::runPass(StringRef pass, const Term &term, bool readsCCS) {
  static mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  static StringMap<mlir::PassManager> managers;
  auto [manager, isNew] = managers.try_emplace(pass, &context);
  if (isNew && mlir::failed(mlir::parsePassPipeline(pass, manager->second)))
    reportFatalUsageError("there is no pass " + pass);
  Expected<Term> result = translateTerm(
      term, readsCCS ? TermStyle::CCS : TermStyle::Direct, manager->second);
  if (result)
    return *result;
  outs() << pass << " fails on " << term << ": " << result.takeError() << '\n';
  std::exit(1);
}

std::vector<Rule> &testing::getRules(StringRef calculus) {
  static StringMap<std::vector<Rule>> rules;
  return rules.try_emplace(calculus, findCalculus(calculus)->rules)
      .first->second;
}

/// ⟨J[S N]⟩ → ⟨N (λy. J[y])⟩, which is the rule of `control`.
static void forgetReset(Rule &rule) {
  rule.contract = [correct = rule.contract](const Term &term,
                                            const Context &context,
                                            SmallVectorImpl<Term> &contracta) {
    correct(term, context, contracta);
    for (Term &contractum : contracta) {
      Term k = contractum[0][1];
      contractum = reset(app(contractum[0][0], k.withChild(0, k.getBody()[0])));
    }
  };
}

/// Prints the first of `theorems` to fail, trying all on small terms first.
static bool findFailure(ArrayRef<Theorem> theorems) {
  size_t tried = 0;
  for (int belowMax = 6; belowMax >= 0; --belowMax) {
    for (const Theorem &theorem : theorems) {
      unsigned size = theorem.population->maxSize - belowMax;
      if (Term failure = refuteAtSize(theorem, size, tried)) {
        outs() << theorem.name << " fails on " << failure << '\n';
        return true;
      }
    }
  }
  outs() << "nothing fails\n";
  return false;
}

static bool missesEachRule(ArrayRef<Theorem> theorems) {
  bool allMissed = true;
  for (StringRef name : {"lcS", "lS", "kernel", "kernel-S", "ccs", "ccs-S"}) {
    const std::vector<Rule> &all = findCalculus(name)->rules;
    std::vector<Rule> &rules = getRules(name);
    for (auto [index, rule] : enumerate(all)) {
      rules.erase(std::next(rules.begin(), index));
      outs() << name << " without " << rule.name << ": ";
      allMissed &= findFailure(theorems);
      rules = all;
    }
  }
  return allMissed;
}

int main(int argc, char **argv) {
  cl::ParseCommandLineOptions(argc, argv);
  registerSegnoTransformsPasses();
  std::vector<Theorem> theorems = getTheorems();
  if (!prefixes.empty()) {
    append_range(theorems, getMisprints());
    std::erase_if(theorems, [](const Theorem &theorem) {
      return none_of(prefixes, [&](StringRef prefix) {
        return theorem.name.starts_with(prefix);
      });
    });
  }
  if (dropEachRule)
    return missesEachRule(theorems) ? 0 : 1;
  for (Rule &rule : getRules("lcS"))
    if (breakShift && rule.name == "β.S")
      forgetReset(rule);

  bool allHold = !theorems.empty();
  for (const Theorem &theorem : theorems)
    allHold &= check(
        theorem,
        {.extraSize = extraSize, .randomCount = randomCount, .seed = seed});
  return allHold ? 0 : 1;
}
