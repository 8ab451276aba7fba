//===- DirectStyle.h - What λcS shares with its subcalculi ------*- C++ -*-===//
//
// Pieces of Figure 1 that the other figures of its paper use again.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_CALCULUS_REFLECTION_DIRECTSTYLE_H
#define SEGNO_CALCULUS_REFLECTION_DIRECTSTYLE_H

#include "Calculus/Calculus.h"

namespace segno::calculus {

/// Whether `term` is M N, or arithmetic, whose operands are treated alike.
bool isOperation(const Term &term);

/// Points at the first construct that λcS lacks.
llvm::Error checkDirectKinds(const Term &term, llvm::StringRef title);

/// The rules that compute: all but η.v and η.let.
std::vector<Rule> withoutEta(std::vector<Rule> rules);

/// `value` evaluates; `outermost` takes the leftmost outermost redex of any
/// rule; `full` evaluates where it can, and otherwise does as `outermost`.
std::vector<Strategy> getStrategies(const std::vector<Rule> &rules,
                                    const Chooser &evaluate);

} // namespace segno::calculus

#endif // SEGNO_CALCULUS_REFLECTION_DIRECTSTYLE_H
