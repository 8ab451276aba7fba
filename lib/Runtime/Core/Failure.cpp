//===- Failure.cpp - Ending the process with an error ---------------------===//
//
// Alone in its archive member, so that code can fail without linking the heap.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Failure.h"
#include "Runtime/Core/ABI.h"

#include <cstdio>
#include <cstdlib>

uint32_t segno::abi::segno_site;

void (*segno::runtime::beforeFailure)(const char *);

void segno::abi::segno_fail(const char *message) {
  if (runtime::beforeFailure)
    runtime::beforeFailure(message);
  runtime::exitWithMessage(message);
}

void segno::runtime::exitWithMessage(const char *message) {
  fflush(stdout);
  fputs(message, stderr);
  fputc('\n', stderr);
  exit(1);
}
