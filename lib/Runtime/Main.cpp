//===- Main.cpp - The start of a Scheme program or a term -----------------===//
//
// Alone in its archive member, so that a program can bring its own `main`.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Entry.h"
#include "Runtime/Signals.h"
#include "Runtime/Streams.h"

#include <csignal>

int main(int argc, char **argv) {
  using namespace segno::runtime;
  commandLine = {argv, size_t(argc)};
  // A closed pipe is then an error with a message, as in Racket.
  signal(SIGPIPE, SIG_IGN);
  replaceStandardStreams();
  handleStopSignals();
  segno_main();
  exitProgram(0);
}
