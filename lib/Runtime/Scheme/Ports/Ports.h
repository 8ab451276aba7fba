//===- Ports.h - Files and strings to read and write ----------------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_PORTS_PORTS_H
#define SEGNO_LIB_RUNTIME_SCHEME_PORTS_PORTS_H

#include "Runtime/Scheme/Text/Text.h"

namespace segno::runtime {

bool isInputPort(Value value);
bool isOutputPort(Value value);
const char *getPortName(Value port);

/// These check that the port is open too.
void requireInputPort(const char *who, Value port);
void requireOutputPort(const char *who, Value port);

constexpr char32_t endOfFile = ~char32_t(0);
char32_t peekChar(Value port);
char32_t readChar(Value port);
/// Writes the text and frees it, even if that fails.
void writeText(Value port, Text &text);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_PORTS_PORTS_H
