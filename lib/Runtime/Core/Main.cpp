//===- Main.cpp - The start of a module that is a whole program -----------===//
//
// Alone in its archive member, so that a program can bring its own `main`.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Entry.h"
#include "Runtime/Core/Signals.h"
#include "Runtime/Core/Streams.h"

#include <csignal>

int main(int argc, char **argv) {
  using namespace segno::runtime;
  commandLine = {argv, size_t(argc)};
  // A closed pipe is then an error with a message.
  signal(SIGPIPE, SIG_IGN);
  replaceStandardStreams();
  handleStopSignals();
  segno_main();
  exitProgram(0);
}
