//===- Entry.cpp - From C onto Segno's stack ------------------------------===//
//
// Compiled code never checks for room on a stack. It runs into a guard, and the
// signal's handler turns that into a message.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/Entry.h"
#include "Runtime/Core/Buffer.h"
#include "Runtime/Core/Heap.h"
#include "Runtime/Core/Memory.h"

#include <algorithm>
#include <csignal>
#include <pthread.h>
#include <utility>

/// Calls `body(data)` on the stack that ends at `top`. Debuggers can unwind
/// through it, by the frame pointer.
extern "C" void segno_call_on_stack(void *data, void (*body)(void *),
                                    void *top);
asm(R"(
  .pushsection .text.segno_call_on_stack, "ax", %progbits
  .globl segno_call_on_stack
  .hidden segno_call_on_stack
  .type segno_call_on_stack, %function
  .p2align 4
segno_call_on_stack:
  .cfi_startproc
)"
#if defined(__x86_64__)
    R"(
  push %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  mov %rsp, %rbp
  .cfi_def_cfa_register %rbp
  mov %rdx, %rsp
  call *%rsi
  leave
  .cfi_def_cfa %rsp, 8
  ret
)"
#elif defined(__aarch64__)
    R"(
  stp x29, x30, [sp, -16]!
  mov x29, sp
  .cfi_def_cfa x29, 16
  .cfi_offset x29, -16
  .cfi_offset x30, -8
  mov sp, x2
  blr x1
  mov sp, x29
  ldp x29, x30, [sp], 16
  ret
)"
#else
#error "Segno's runtime cannot switch stacks on this processor"
#endif
    R"(
  .cfi_endproc
  .size segno_call_on_stack, . - segno_call_on_stack
  .popsection
)");

namespace segno::runtime {

Entry entry;
std::span<char *> commandLine;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static thread_local bool holdsLock, hasSignalStack;
static struct sigaction hostAction;

static void handleSignal(int number, siginfo_t *info, void *context) {
  if (memory.stackGuard.contains(info->si_addr) ||
      memory.rootsGuard.contains(info->si_addr)) {
    if (settleLimit())
      return;
    failOutOfMemory("the recursion is too deep");
  }
  if (hostAction.sa_handler == SIG_DFL || hostAction.sa_handler == SIG_IGN) {
    sigaction(number, &hostAction, nullptr);
    raise(number);
  } else if (hostAction.sa_flags & SA_SIGINFO) {
    hostAction.sa_sigaction(number, info, context);
  } else {
    hostAction.sa_handler(number);
  }
}

/// Threads share one, since only the holder of the lock can reach a guard.
static void addSignalStack() {
  alignas(16) static char bytes[1 << 17];
  stack_t stack;
  if (sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_DISABLE)) {
    stack.ss_sp = bytes;
    stack.ss_size = sizeof(bytes);
    stack.ss_flags = 0;
    sigaltstack(&stack, nullptr);
  }
  hasSignalStack = true;
}

static void setUp() {
  // Deferring makes a stack grow by this signal, which a host may take over.
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  reserveMemory(/*mayDefer=*/!commandLine.empty() &&
                !sigismember(&blocked, SIGSEGV));
  setUpHeap();
  struct sigaction action = {};
  action.sa_sigaction = handleSignal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &hostAction);
}

static void loadOnce(const Module *module) {
  static StaticBuffer<const Module *> loaded;
  if (std::ranges::find(loaded, module) != loaded.end())
    return;
  if (loaded.empty())
    setUp();
  loaded.push(module);
  addGlobals({module->globals, module->globalCount});
  if (module->load)
    module->load(module);
}

} // namespace segno::runtime

void segno::abi::segno_enter_module(const Module *module, void (*body)(void *),
                                    void *data) {
  using namespace runtime;
  bool isNested = std::exchange(holdsLock, true);
  if (!isNested)
    pthread_mutex_lock(&lock);
  Entry outer = std::exchange(entry, {module, nullptr});
  uint32_t outerSite = std::exchange(segno_site, 0);
  loadOnce(module);
  if (!hasSignalStack)
    addSignalStack();

  if (isNested)
    body(data);
  else
    segno_call_on_stack(data, body, memory.stack.end);

  entry = outer;
  segno_site = outerSite;
  holdsLock = isNested;
  if (!isNested)
    pthread_mutex_unlock(&lock);
}
