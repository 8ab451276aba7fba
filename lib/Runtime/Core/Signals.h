//===- Signals.h - Stopping on request, with the output intact ------------===//
//
// A signal that asks the process to stop flushes every stream from its handler,
// so compiled code need not poll. A stream cannot be flushed while it is being
// changed, so the code that changes one delays the signal until it is done.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_SIGNALS_H
#define SEGNO_LIB_RUNTIME_CORE_SIGNALS_H

#include <atomic>
#include <csignal>

namespace segno::runtime {

/// Takes over SIGINT, SIGTERM and SIGHUP. Only the runtime's `main` may.
void handleStopSignals();

/// While one exists, a request to stop waits. No fault may jump over it.
class SignalDelay {
public:
  SignalDelay() {
    depth = depth + 1;
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }
  SignalDelay(const SignalDelay &) = delete;
  ~SignalDelay() {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    depth = depth - 1;
    if (request && depth == 0) [[unlikely]]
      stop();
  }

  /// Stops the process now, or when the last delay ends.
  static void requestStop(int number);

private:
  [[noreturn]] static void stop();

  static inline volatile sig_atomic_t depth;
  /// The first signal that came, or 0.
  static inline volatile sig_atomic_t request;
};

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_SIGNALS_H
