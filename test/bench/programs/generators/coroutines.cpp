// The Fermata programs of this folder, on C++20 coroutines.
//
// usage: coroutines loop|tree SIZE

#include <coroutine>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {
/// The least that a generator can be.
struct Flat {
  // NOLINTBEGIN(readability-identifier-naming): the language fixes these names.
  struct promise_type {
    Flat get_return_object() { return {Handle::from_promise(*this)}; }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(long value) {
      item = value;
      return {};
    }
    void return_void() {}
    void unhandled_exception() {}
    long item;
  };
  // NOLINTEND(readability-identifier-naming)
  using Handle = std::coroutine_handle<promise_type>;

  ~Flat() { handle.destroy(); }
  bool advance() {
    handle.resume();
    return !handle.done();
  }
  Handle handle;
};

/// Awaiting one yields all its items. As in `std::generator`, the consumer
/// resumes the innermost, so an item costs the same at any depth.
struct Nested {
  // NOLINTBEGIN(readability-identifier-naming): the language fixes these names.
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct BackToCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle finished) noexcept {
      promise_type &promise = finished.promise();
      if (!promise.caller)
        return std::noop_coroutine();
      return promise.root->innermost = promise.caller;
    }
  };

  struct promise_type {
    Nested get_return_object() {
      return {innermost = Handle::from_promise(*this)};
    }
    std::suspend_always initial_suspend() { return {}; }
    BackToCaller final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(long value) {
      root->item = value;
      return {};
    }
    void return_void() {}
    void unhandled_exception() {}
    promise_type *root = this;
    Handle caller, innermost;
    long item;
  };

  bool await_ready() { return false; }
  Handle await_suspend(Handle caller) {
    handle.promise().caller = caller;
    handle.promise().root = caller.promise().root;
    return caller.promise().root->innermost = handle;
  }
  void await_resume() {}
  // NOLINTEND(readability-identifier-naming)

  ~Nested() { handle.destroy(); }
  bool advance() {
    handle.promise().innermost.resume();
    return !handle.done();
  }
  Handle handle;
};
} // namespace

static Flat items(long n) {
  for (long i = 0; i < n; ++i)
    co_yield i;
}

static Nested between(long low, long high) {
  if (low < high) {
    long middle = (low + high) / 2;
    co_await between(low, middle);
    co_yield middle;
    co_await between(middle + 1, high);
  }
}

static void printHash(auto &&generator) {
  unsigned long hash = 0;
  while (generator.advance())
    hash = hash * 3 + generator.handle.promise().item;
  std::printf("%ld\n", static_cast<long>(hash));
}

int main(int, char **argv) {
  long size = std::atol(argv[2]);
  if (std::strcmp(argv[1], "loop") == 0)
    printHash(items(size));
  else
    printHash(between(0, size));
}
