//===- Populations.cpp - The terms of the six calculi ---------------------===//
//
// CCS and the kernel come from their own grammars, not from the translations
// that are on trial. Their linear parts are filtered from those; being rare
// among large terms, they are drawn as images of λS under the figures.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Calculus.h"
#include "Calculus/Reflection/CCS.h"
#include "Reflection.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace segno::calculus;
using namespace segno::calculus::testing;

using Terms = ArrayRef<Term>;
static constexpr std::nullopt_t unbound = std::nullopt;

static Term subtract(const Term &lhs, const Term &rhs) {
  return Term::get(Kind::Sub, {lhs, rhs});
}

static Grammar withFreeVariable(std::vector<Production> productions) {
  return {std::move(productions), {{Name::get("f"), 0}}};
}

static Grammar getDirectGrammar(bool hasLet) {
  Grammar grammar = withFreeVariable(
      {shift(), integer(1), Kind::Lam, Kind::Reset, Kind::App, Kind::Sub});
  if (hasLet)
    grammar.productions.emplace_back(Kind::Let);
  return grammar;
}

namespace kernel {
enum : Sort { Value, Body, Focus };

static Grammar getGrammar() {
  Grammar grammar = withFreeVariable(
      {shift(),
       integer(1),
       {Value, {Body}, Value, [](Name x, Terms t) { return lam(x, t[0]); }},
       {Body, {Focus, Body}, Value, [](Name x, Terms t) {
          return let(x, t[0], t[1]);
        }}});
  for (Sort sort : {Body, Focus})
    grammar.productions.insert(
        grammar.productions.end(),
        {{sort, {Value}, unbound, [](Name, Terms t) { return t[0]; }},
         {sort, {Body}, unbound, [](Name, Terms t) { return reset(t[0]); }},
         {sort,
          {Value, Value},
          unbound,
          [](Name, Terms t) { return app(t[0], t[1]); }},
         {sort, {Value, Value}, unbound, [](Name, Terms t) {
            return subtract(t[0], t[1]);
          }}});
  return grammar;
}
} // namespace kernel

namespace composing {
enum : Sort { Value, Root, TermK, TermDot, ContK, ContDot };

/// Every root binds the same k, since only the innermost is in reach.
static Grammar getGrammar() {
  Name k = Name::get("k");
  Grammar grammar = withFreeVariable(
      {ccs::getShift(),
       integer(1),
       {Root, {TermK}, unbound, [k](Name, Terms t) { return lam(k, t[0]); }},
       {Value,
        {TermK},
        Value,
        [k](Name x, Terms t) { return lam(x, k, t[0]); }},
       {ContK, {}, unbound, [k](Name, Terms) { return Term(k); }},
       {ContDot, {}, unbound, [](Name, Terms) { return identityFunction(); }}});
  for (auto [term, cont] : {std::pair(TermK, ContK), {TermDot, ContDot}})
    grammar.productions.insert(
        grammar.productions.end(),
        {{cont, {term}, Value, [](Name x, Terms t) { return lam(x, t[0]); }},
         {term,
          {cont, Value},
          unbound,
          [](Name, Terms t) { return app(t[0], t[1]); }},
         {term,
          {Value, Value, cont},
          unbound,
          [](Name, Terms t) { return app(t[0], t[1], t[2]); }},
         {term,
          {cont, TermDot},
          unbound,
          [](Name, Terms t) { return app(t[0], t[1]); }},
         {term, {Value, Value, cont}, unbound, [](Name, Terms t) {
            return app(t[2], subtract(t[0], t[1]));
          }}});
  return grammar;
}
} // namespace composing

static Population describe(StringRef calculus, const Grammar &grammar,
                           Sort sort, unsigned maxSize) {
  // Drawn evenly, applications would be too few for shifts to meet resets.
  Grammar weighted = grammar;
  if (sort == 0)
    weighted.productions.insert(
        weighted.productions.end(),
        {Kind::App, Kind::App, Kind::Lam, {0, {0}, 0, [](Name k, Terms t) {
                                             return shift(k, t[0]);
                                           }}});
  return {grammar, sort,
          [calculus](const Term &term) {
            return findCalculus(calculus)->contains(term);
          },
          [weighted, sort](unsigned size, std::mt19937 &random) {
            return generateTerm(weighted, size, random, sort);
          },
          maxSize};
}

static Population drawnThrough(Term (*translate)(const Term &),
                               Population population) {
  population.draw = [translate](unsigned size, std::mt19937 &random) {
    return translate(getPopulation("lS").draw(size, random));
  };
  return population;
}

const Population &testing::getPopulation(StringRef calculus) {
  static const StringMap<Population> populations = {
      {"lcS", describe("lcS", getDirectGrammar(true), 0, 6)},
      {"lS", describe("lS", getDirectGrammar(false), 0, 6)},
      {"kernel", describe("kernel", kernel::getGrammar(), kernel::Body, 7)},
      {"kernel-S",
       drawnThrough(figure::kernel, describe("kernel-S", kernel::getGrammar(),
                                             kernel::Body, 8))},
      {"ccs", describe("ccs", composing::getGrammar(), composing::Root, 11)},
      {"ccs-S",
       drawnThrough(figure::cps, describe("ccs-S", composing::getGrammar(),
                                          composing::Root, 11))}};
  return populations.at(calculus);
}
