//===- Failure.h - Ending the process with an error -----------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_FAILURE_H
#define SEGNO_LIB_RUNTIME_CORE_FAILURE_H

namespace segno::runtime {

/// If set, `segno_fail` first calls this, which need not return.
extern void (*beforeFailure)(const char *message);

/// Flushes the output, prints `message`, and exits with status 1.
[[noreturn]] void exitWithMessage(const char *message);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_FAILURE_H
