//===- CommonRules.h - Rules that many calculi share ------------*- C++ -*-===//
//
// Each gives the contractum of a redex, or null for any other term.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_CALCULUS_COMMONRULES_H
#define SEGNO_CALCULUS_COMMONRULES_H

#include "Calculus/Term.h"

namespace segno::calculus {

/// (λx. M) N → M[x := N]
Term contractBeta(const Term &term);
/// λx. M x → M, where x is not free in M
Term contractEta(const Term &term);
/// (λx. M) V → M[x := V]
Term contractBetaValue(const Term &term);
/// λx. V x → V, where x is not free in V
Term contractEtaValue(const Term &term);
/// let x = V in M → M[x := V]
Term contractBetaLet(const Term &term);
/// ⟨V⟩ → V, at any level
Term contractResetValue(const Term &term);
/// m + n, m - n or m * n → its value
Term contractArithmetic(const Term &term);

} // namespace segno::calculus

#endif // SEGNO_CALCULUS_COMMONRULES_H
