//===- Mu.cpp - The theorems of Downen and Ariola -------------------------===//
//
// "Compositional Semantics for Composable Continuations". The two sides of each
// correspondence are judged by different CPS translations.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Mu/Mu.h"
#include "Calculus/Abortive/Abortive.h"
#include "Calculus/Hierarchy/Hierarchy.h"
#include "Calculus/Shift0/Shift0.h"
#include "Papers.h"

#include "llvm/Support/StringSaver.h"

using namespace llvm;
using namespace segno;
using namespace segno::calculus;
using namespace segno::calculus::testing;

namespace {
enum : Sort { Variable, Covariable, Jump, Image, Rest };

/// One side of an equational correspondence.
struct Side {
  StringRef calculus;
  const Population *terms;
  Translation judge;
  /// The translation to the other side.
  Translation across;
  /// Whether `terms` are closed under the steps of `calculus`.
  bool hasSteps = true;
};
} // namespace

/// The criteria of §3, in both directions.
static void correspond(std::vector<Theorem> &theorems, StringRef name,
                       const Side &source, const Side &target) {
  static BumpPtrAllocator allocator;
  auto addFor = [&](const Side &here, const Side &there) {
    auto add = [&](StringRef claim, Refutation refute) {
      theorems.push_back({StringSaver(allocator).save(
                              "Downen-Ariola " + name + ", " + claim +
                              " from " + findCalculus(here.calculus)->title),
                          here.terms, std::move(refute)});
    };
    add("inverse", [=](const Term &term) {
      Term image = here.across(term);
      std::string complaint = expectMember(image, there.calculus);
      return complaint.empty()
                 ? expectConvertible(here.judge(there.across(image)),
                                     here.judge(term))
                 : complaint;
    });
    Translation judgeThere = then(here.across, there.judge);
    if (here.hasSteps)
      add("sound", isSoundFor(here.calculus, judgeThere));
    add("complete", equateAlike(here.judge, judgeThere));
  };
  addFor(source, target);
  addFor(target, source);
}

static Production binder(Sort sort, Kind kind, Sort bound, Sort body) {
  return abstraction(sort, bound, body, [=](Name name, const Term &inner) {
    return Term::get(kind, inner, name);
  });
}

static Grammar withCovariable(ArrayRef<Production> more) {
  Grammar grammar = extendLambda(more);
  grammar.freeVariables = {{Name::get("f"), Variable},
                           {Name::get("δ"), Covariable}};
  return grammar;
}

static const Population *getMuTerms(StringRef calculus, MuSyntax syntax,
                                    unsigned maxSize) {
  Sort jump = syntax.isRelaxed ? Variable : Jump;
  std::vector<Production> more = {
      binder(Variable, Kind::Mu, Covariable, jump),
      node(jump, Kind::Command, {Covariable, Variable})};
  if (syntax.hasMuTilde)
    more.push_back(binder(Covariable, Kind::MuTilde, Variable, jump));
  if (syntax.hasTop)
    more.insert(more.end(), {node(Covariable, Kind::Top, {}),
                             node(Variable, Kind::MuTop, Jump)});
  return populate(calculus, withCovariable(more), maxSize);
}

/// Terms with an operator that binds variables or co-variables as `bind` does.
static const Population *getOperatorTerms(StringRef calculus,
                                          Term (*bind)(Name, const Term &),
                                          std::vector<Production> more) {
  more.insert(more.end(),
              {abstraction(Variable, Covariable, Variable, bind),
               abstraction(Variable, Variable, Variable, bind),
               compose(Variable, Covariable,
                       [](ArrayRef<Term> parts) { return parts[0]; })});
  return populate(calculus, withCovariable(more), 5);
}

/// Figures 9 and 13.
static const Population *getImages(bool isRelaxed) {
  Sort jump = isRelaxed ? Image : Jump;
  Grammar grammar = {
      {node(jump, Kind::App, {Image, Covariable}),
       node(jump, Kind::App, {Covariable, Variable}),
       compose(jump, {Variable, Variable, Covariable},
               [](ArrayRef<Term> parts) {
                 return app(parts[0],
                            Term::get(Kind::Pair, parts.drop_front()));
               }),
       binder(Image, Kind::Lam, Covariable, jump),
       binder(Covariable, Kind::Lam, Variable, jump),
       binder(Variable, Kind::PairLam, Variable, Rest),
       binder(Rest, Kind::PairRest, Covariable, jump)},
      {{Name::get("f"), Variable}, {Name::get("δ"), Covariable}}};
  // A leaf, or the generator might never stop adding λα.
  if (isRelaxed)
    grammar.productions.push_back(compose(Image, {}, [](ArrayRef<Term>) {
      return app(Name::get("δ"), Name::get("f"));
    }));
  return populate("pairs", grammar, isRelaxed ? 8 : 11, Image);
}

/// The image of TP⁻¹ in Figure 16.
static const Population *getTopImages() {
  return populate(
      "Lmumu",
      withCovariable({binder(Variable, Kind::Mu, Covariable, Jump),
                      node(Jump, Kind::Command, {Covariable, Variable}),
                      compose(Covariable, {},
                              [](ArrayRef<Term>) {
                                Name x = Name::get("x");
                                return muTilde(x, x);
                              }),
                      binder(Jump, Kind::Lam, Variable, Variable),
                      {Jump,
                       {Jump, Jump},
                       Variable,
                       [](Name x, ArrayRef<Term> parts) {
                         return app(lam(x, parts[1]), parts[0]);
                       }}}),
      8);
}

static std::vector<Theorem> getCorrespondences() {
  const Population *mus = getMuTerms("lmu", {}, 8);
  const Population *tildes = getMuTerms("lmumu", {.hasMuTilde = true}, 8);
  const Population *relaxed = getMuTerms("Lmu", {.isRelaxed = true}, 6);
  const Population *relaxedTildes = getMuTerms("Lmumu", {true, true}, 6);
  const Population *tops = getMuTerms("lmutp", {.hasTop = true}, 7);
  const Population *callccs =
      getOperatorTerms("lc-callcc", callcc, {Kind::Callcc});
  const Population *shifts = getOperatorTerms(
      "lSa", [](Name k, const Term &body) { return shift(k, body); },
      {Kind::Shift, Kind::Reset,
       compose(Variable, {Variable, Variable}, [](ArrayRef<Term> parts) {
         return reset(app(parts[0], reset(parts[1])));
       })});
  const Population *dollars = getOperatorTerms(
      "ldollar", [](Name k, const Term &body) { return thaw(lam(k, body)); },
      {Kind::Dollar});

  Translation cps = translateMuToCPS, own = then(cps, curry);
  Translation fischer =
      then(expandAbortiveCovariables, getVerb("callcc", "fischer"));
  Translation kameyama =
      then(expandComposableCovariables, translateHierarchyToCPS);
  Translation pyzik = then(translateDollarToThaw, translateThawToCPS);
  Translation k = getVerb("lmu", "to-callcc"),
              z = getVerb("Lmumu", "to-dollar");
  Translation sr = getVerb("lmutp", "to-shift");

  std::vector<Theorem> theorems;
  correspond(theorems, "Theorem 1",
             {"lc-callcc", callccs, fischer, translateCallccToMu},
             {"lmu", mus, own, k});
  correspond(theorems, "Theorem 2", {"lmumu", tildes, then(z, pyzik), cps},
             {"pairs", getImages(false), curry, getVerb("lmumu", "ds")});
  correspond(theorems, "Theorem 3", {"lmu", mus, then(k, fischer), unchanged},
             {"lmumu", tildes, own, desugarMuTilde});
  correspond(theorems, "Theorem 4",
             {"Lmumu", relaxedTildes, then(z, pyzik), cps},
             {"pairs", getImages(true), curry, getVerb("Lmumu", "ds")});
  correspond(theorems, "Theorem 5", {"Lmu", relaxed, then(z, pyzik), unchanged},
             {"Lmumu", relaxedTildes, own, desugarMuTilde});
  correspond(theorems, "Theorem 6",
             {"lmutp", tops, then(sr, kameyama), translateTopToMu},
             {"Lmumu", getTopImages(), own, getVerb("Lmumu", "to-tp"), false});
  correspond(theorems, "Theorem 7",
             {"lSa", shifts, kameyama, translateShiftToTop},
             {"lmutp", tops, then(translateTopToMu, own), sr});
  theorems.push_back(
      {"Downen-Ariola Theorem 7, λS within λSα",
       populate("lS", extendLambda({Kind::Shift, Kind::Reset}), 6),
       equateAlike(translateHierarchyToCPS,
                   then(getVerb("lSa", "cps"), curry))});
  correspond(theorems, "Theorem 8",
             {"ldollar", dollars, pyzik, translateDollarToMu},
             {"Lmumu", relaxedTildes, own, z});
  return theorems;
}

std::vector<Theorem> testing::getMuTheorems() {
  std::vector<Theorem> theorems = getCorrespondences();
  auto addRuns = [&](StringRef name, StringRef calculus, unsigned levels) {
    Translation image = then(getVerb(calculus, "cps"), curry);
    theorems.push_back(
        {name, getPrograms(calculus),
         [answers = hasAnswerOf(calculus, runImage(image, levels)),
          steps = isSoundFor(calculus, image)](const Term &program) {
           std::string complaint = answers(program);
           return complaint.empty() ? steps(program) : complaint;
         }});
  };
  addRuns("Downen-Ariola, programs of λc with callcc", "lc-callcc", 1);
  addRuns("Downen-Ariola, programs of λμv", "lmu", 1);
  addRuns("Downen-Ariola, programs of λμμ̃v", "lmumu", 1);
  addRuns("Downen-Ariola, programs of Λμv", "Lmu", 1);
  addRuns("Downen-Ariola, programs of Λμμ̃v", "Lmumu", 1);
  addRuns("Downen-Ariola, programs of λμtp̂", "lmutp", 2);
  addRuns("Downen-Ariola, programs of λSα", "lSa", 2);

  const Population *pure = getPrograms("lv");
  auto runAs = [](StringRef calculus) {
    return [=](const Term &program) { return getAnswer(program, calculus); };
  };
  theorems.insert(
      theorems.end(),
      {{"Downen-Ariola, programs in CPS", getPrograms("lmu"),
        onImage(then(translateMuToCPS, afterSteps("pairs", 12)),
                isSoundFor("pairs", curry))},
       {"Downen-Ariola, programs of λ$", getPrograms("ldollar"),
        isSoundFor("ldollar",
                   then(then(translateDollarToMu, translateMuToCPS), curry))},
       {"Downen-Ariola §8, axioms by name", getPrograms("Lmu-name"),
        keepsAnswers("Lmu-name")},
       {"Downen-Ariola §8, axioms by need", getPrograms("Lmu-need"),
        keepsAnswers("Lmu-need")},
       {"Downen-Ariola §8, pure programs by name", pure,
        hasAnswerOf("lv", runAs("Lmu-name"))},
       {"Downen-Ariola §8, pure programs by need", pure,
        hasAnswerOf("lv", runAs("Lmu-need"))}});
  return theorems;
}
