//===- Signals.cpp - Stopping on request, with the output intact ----------===//

#include "Runtime/Core/Signals.h"
#include "Runtime/Core/Clock.h"

#include <cstdio>
#include <unistd.h>

namespace segno::runtime {

void SignalDelay::stop() {
  depth = 1;
  fflush(nullptr);
  if (request != SIGHUP)
    fputs("user break\n", stderr);
  _exit(1);
}

void SignalDelay::requestStop(int number) {
  // A flush can wait for ever on a full pipe, so a second request ends it. But
  // one request may arrive twice: `timeout` signals its child, then the group.
  constexpr double echoMilliseconds = 1000;
  static volatile double firstTime;
  double now = readClock(CLOCK_MONOTONIC);
  if (!request) {
    firstTime = now;
    request = number;
    if (depth == 0)
      stop();
  } else if (now - firstTime > echoMilliseconds) {
    signal(number, SIG_DFL);
    raise(number);
  }
}

void handleStopSignals() {
  struct sigaction action = {}, hangUp;
  action.sa_handler = SignalDelay::requestStop;
  action.sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // `nohup` must keep its effect.
  if (sigaction(SIGHUP, nullptr, &hangUp) == 0 && hangUp.sa_handler != SIG_IGN)
    sigaction(SIGHUP, &action, nullptr);
}

} // namespace segno::runtime
