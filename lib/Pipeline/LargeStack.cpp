//===- LargeStack.cpp - A thread for deep recursion -----------------------===//

#include "segno/Pipeline/Registration.h"

#include <pthread.h>
#include <sys/resource.h>

/// Only the pages that are touched cost memory, but all count against a limit
/// on addresses, most of which the heap needs.
static size_t chooseStackSize() {
  size_t size = size_t(2) << 30;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit; getrlimit(resource, &limit) == 0)
      size = std::min<size_t>(size, limit.rlim_cur / 4);
  return size;
}

int segno::runOnLargeStack(llvm::function_ref<int()> body) {
  int status = 1;
  auto run = [&] { status = body(); };
  auto start = [](void *data) -> void * {
    (*static_cast<decltype(run) *>(data))();
    return nullptr;
  };
  // Unlike llvm::thread, this survives a refusal.
  constexpr size_t usualSize = 8 << 20;
  for (size_t size = chooseStackSize(); size > usualSize; size /= 2) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size);
    pthread_t thread;
    int error = pthread_create(&thread, &attributes, start, &run);
    pthread_attr_destroy(&attributes);
    if (error == 0) {
      pthread_join(thread, nullptr);
      return status;
    }
  }
  return body();
}
