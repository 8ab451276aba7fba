//===- Release01.cpp - The entry that release 0.1 compiled for ------------===//
//
// Its objects, and the modules that it lowered to the LLVM dialect, still link.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Scheme/Literals.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <atomic>
#include <cstdlib>

using namespace segno::runtime;

namespace {
/// What release 0.1 had in place of a `Module`.
struct Program {
  const char *sites;
  const char *names;
  uint64_t nameCount;
  const uint8_t *literals;
  Value *globals;
  uint64_t globalCount;
  Value (*callThunk)(Value thunk);
};

struct Adapted {
  Module module;
  Adapted *next;
};
} // namespace

static void load(const Module *module) {
  const auto *program = static_cast<const Program *>(module->languageData);
  addProgramNames(program->names, program->nameCount);
  if (program->literals)
    buildLiterals(program->literals, program->globals, parseNumberLiteral);
}

/// Returns the same module each time. Any thread may ask, with no lock held.
static const Module *adapt(const Program *program) {
  static std::atomic<Adapted *> all;
  for (Adapted *first = all;;) {
    for (Adapted *each = first; each; each = each->next)
      if (each->module.languageData == program)
        return &each->module;
    auto *added = static_cast<Adapted *>(malloc(sizeof(Adapted)));
    if (!added)
      segno_fail("error: out of memory");
    *added = {{program->sites, program->globals, program->globalCount,
               program->callThunk, load, program},
              first};
    if (all.compare_exchange_strong(first, added))
      return &added->module;
    free(added);
  }
}

// NOLINTNEXTLINE(readability-identifier-naming): a C symbol.
extern "C" void segno_enter(const void *program, void (*body)(void *),
                            void *data) {
  segno_enter_module(adapt(static_cast<const Program *>(program)), body, data);
}
