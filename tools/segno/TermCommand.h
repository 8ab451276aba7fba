//===- TermCommand.h - `segno term` ---------------------------------------===//

#ifndef SEGNO_TOOLS_SEGNO_TERMCOMMAND_H
#define SEGNO_TOOLS_SEGNO_TERMCOMMAND_H

#include "llvm/ADT/ArrayRef.h"

namespace segno {

/// Runs `segno term` on the arguments that follow `term`, and returns the exit
/// status. Needs a large stack.
int runTermCommand(llvm::ArrayRef<const char *> args);

} // namespace segno

#endif // SEGNO_TOOLS_SEGNO_TERMCOMMAND_H
