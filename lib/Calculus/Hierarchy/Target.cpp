//===- Target.cpp - The typed target λTn, and the way back ----------------===//
//
// §4.4 and §6.2 of Kameyama. Each typing rule is a clause of the translation †,
// so one walk does both. For 1 ≤ i ≤ n + 1:
//
//   Value   W  ::= x | λx. T₀              x | λx. T₀†
//   Exp₀    T₀ ::= W W' | λk₁. T₁          W† W'† | C₁ k₁. T₁†
//   Expᵢ    Tᵢ ::= Tᵢ₋₁ Kᵢ | Kᵢ W          Kᵢ† ⟨Tᵢ₋₁†⟩ᵢ₋₁ | Kᵢ† W†
//                | λkᵢ₊₁. Tᵢ₊₁             Cᵢ₊₁ kᵢ₊₁. Tᵢ₊₁†
//   Contᵢ   Kᵢ ::= kᵢ | λx. Tᵢ             kᵢ | λx. ⟨Tᵢ†⟩ᵢ
//
// Level n + 1 leaves no trace in †. Property-# makes that safe: only the
// innermost kₙ₊₁ is in scope, and not within a Tₙ or a W.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Hierarchy/Hierarchy.h"
#include "Calculus/Lambda.h"
#include "Calculus/SortChecker.h"

using namespace llvm;
using namespace segno;
using namespace segno::calculus;

namespace {
/// A variable's sort is i for Contᵢ, and 0 for Value. `last` is the kₙ₊₁ in
/// scope. A term that has no such type gives null.
class TargetReader : public SortChecker<unsigned> {
public:
  TargetReader(unsigned n, uint64_t size) : n(n), budget(64 * size + 100000) {}

  Term readExpression(const Term &term, unsigned i, Name last) {
    highestLevel = std::max(highestLevel, i);
    if (budget == 0)
      return fail(term, "a term with fewer ways to type it");
    --budget;
    if (term.is(Kind::Lam) && i <= n) {
      Name k = term.getName();
      Term body = enter(term, i + 1, [&](const Term &inner) {
        return readExpression(inner, i + 1, i == n ? k : Name());
      });
      return body && i < n ? control(k, body, i + 1) : body;
    }
    if (!term.is(Kind::App))
      return fail(term, "a term of type Exp" + Twine(i));
    if (i == 0) {
      Term function = readValue(term[0]);
      return function ? apply(function, readValue(term[1])) : Term();
    }
    return readApplication(term, i, last);
  }

  unsigned highestLevel = 0;

private:
  Term fail(const Term &term, const Twine &expected) {
    reject(term, expected);
    return {};
  }

  static Term apply(const Term &function, const Term &operand) {
    return function && operand ? app(function, operand) : Term();
  }

  /// Tᵢ₋₁ Kᵢ or Kᵢ W. Only with a λ on both sides must both be tried.
  Term readApplication(const Term &term, unsigned i, Name last) {
    bool isAmbiguous = term[0].is(Kind::Lam) && term[1].is(Kind::Lam);
    bool passesContinuation = term[0].is(Kind::App) ||
                              (term[0].is(Kind::Lam) && term[1].is(Kind::Var) &&
                               lookup(term[1].getName()).value_or(0) != 0);
    unsigned highestOutside = highestLevel;
    if (passesContinuation || isAmbiguous) {
      Term body = readExpression(term[0], i - 1, {});
      Term result = body ? apply(readContinuation(term[1], i, last),
                                 i == 1 ? body : reset(body, i - 1))
                         : Term();
      if (result || !isAmbiguous)
        return result;
      highestLevel = highestOutside;
    }
    Term continuation = readContinuation(term[0], i, last);
    return continuation ? apply(continuation, readOperand(term[1])) : Term();
  }

  Term readContinuation(const Term &term, unsigned i, Name last) {
    if (term.is(Kind::Lam)) {
      Term body = enter(term, 0, [&](const Term &inner) {
        return readExpression(inner, i, last);
      });
      return body ? term.withChild(0, i <= n ? reset(body, i) : body) : Term();
    }
    if (!term.is(Kind::Var) || lookup(term.getName()) != i)
      return fail(term, "a term of type Cont" + Twine(i));
    if (i <= n)
      return term;
    return term.isVar(last)
               ? identityFunction()
               : fail(term, "the innermost continuation of level " + Twine(i) +
                                " (Property-#)");
  }

  Term readOperand(const Term &term) {
    if (!isArithmetic(term))
      return readValue(term);
    Term lhs = readValue(term[0]), rhs = lhs ? readValue(term[1]) : Term();
    return rhs ? term.withChildren({lhs, rhs}) : Term();
  }

  Term readValue(const Term &term) {
    if (term.is(Kind::Lam)) {
      Term body = enter(term, 0, [&](const Term &inner) {
        return readExpression(inner, 0, {});
      });
      return body ? term.withChild(0, body) : Term();
    }
    bool isValue = term.is(Kind::Var) ? use(term, 0) : term.is(Kind::Int);
    return isValue ? term : fail(term, "a term of type Value");
  }

  unsigned n;
  /// Bounds the search among typings.
  uint64_t budget;
};
} // namespace

static Expected<Term> read(TargetReader &reader, const Term &term) {
  Term direct = reader.readExpression(term, 0, {});
  Error error = reader.takeError();
  if (!direct)
    return error;
  // What failed was only a first guess at a type.
  consumeError(std::move(error));
  return direct;
}

Expected<Term> calculus::translateTargetToControl(const Term &term,
                                                  unsigned n) {
  TargetReader reader(n, term.getSize());
  return read(reader, term);
}

Expected<unsigned> calculus::inferTargetLevel(const Term &term) {
  TargetReader unbounded(UINT_MAX, term.getSize());
  if (Error error = read(unbounded, term).takeError())
    return error;
  unsigned n = unbounded.highestLevel;
  while (n != 0 &&
         !errorToBool(translateTargetToControl(term, n - 1).takeError()))
    --n;
  return n;
}

Calculus calculus::defineLambdaTn() {
  Calculus calculus;
  calculus.name = "lTn";
  calculus.title = "λTn";
  calculus.origin = "Kameyama, §4.4";
  calculus.check = [](const Term &term) {
    if (Error error = checkLambda(term, "λTn"))
      return error;
    return inferTargetLevel(term).takeError();
  };
  calculus.rules = getLambdaRules();
  calculus.strategies = {{"outermost", chooseFirst(calculus.rules)}};
  return calculus;
}
