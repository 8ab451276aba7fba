//===- ProcedureLabels.h - What a procedure says of itself ----------------===//
//
// A closure's descriptor has room for one string, its label. Scheme's
// lowering writes it, and the runtime reads it. It has three parts:
//
//   #MASK#   the procedure's arity, in a program that asks for arities
//   a mark   which kind of procedure it is, unless it is a plain one
//   a name
//
// A plain procedure has a mark too if its name starts with `#`, so no name can
// pass for either of the other parts.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_CONTROL_PROCEDURELABELS_H
#define SEGNO_LIB_RUNTIME_SCHEME_CONTROL_PROCEDURELABELS_H

#include <array>
#include <cstdint>
#include <string_view>

namespace segno::abi {

enum class ProcedureKind : uint8_t {
  Parameter,
  Generator,
  TakesKeywords,
  Continuation,
  Plain,
};

constexpr std::array<std::string_view, 5> procedureMarks = {
    "#p#", "#g#", "#:", "#continuation", "#=#"};

constexpr std::string_view getMark(ProcedureKind kind) {
  return procedureMarks[static_cast<size_t>(kind)];
}

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_SCHEME_CONTROL_PROCEDURELABELS_H
