//===- Printer.h - Values as Racket spells them ---------------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_NOTATION_PRINTER_H
#define SEGNO_LIB_RUNTIME_SCHEME_NOTATION_PRINTER_H

#include "Runtime/Scheme/Text/Text.h"

namespace segno::runtime {

enum class Style : uint8_t {
  Display,
  Write,
  /// As an expression that gives the value.
  Print,
  /// Inside the quotation of such an expression.
  Quoted,
};

/// May stop once `text` has more than `limit` bytes.
void print(Text &text, Value value, Style style, size_t limit = SIZE_MAX);
/// Prints as much as belongs in an error message.
void printBriefly(Text &text, Value value, Style style = Style::Print);
/// Prints a value that has no parts to show.
void printAtom(Text &text, Value value, Style style);

/// Empty for an anonymous procedure.
std::string_view getProcedureName(Value procedure);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_NOTATION_PRINTER_H
