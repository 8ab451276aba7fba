//===- System.cpp - The process and the clocks ----------------------------===//

#include "Runtime/Core/Clock.h"
#include "Runtime/Core/Entry.h"
#include "Runtime/Core/Streams.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Numbers/Numbers.h"

#include <algorithm>
#include <cerrno>

namespace segno::runtime {

Value segno_exit(Value status) {
  bool isCode = isCount(status) && getFixnum(status) <= 255;
  exitProgram(isCode ? int(getFixnum(status)) : 0);
}

Value segno_command_line() {
  char **next = commandLine.data();
  return buildList(commandLine.size(), nullValue,
                   [&] { return freeze(makeString(*next++)); });
}

Value segno_getenv(Value name) {
  auto endsName = [](char32_t c) { return c == 0 || c == '='; };
  require(isString(name) && std::ranges::none_of(getChars(name), endsName),
          "getenv", "string-environment-variable-name?", name);
  const char *text = getenv(Text(getChars(name)).terminate());
  return text ? makeString(text) : falseValue;
}

Value segno_heap_bytes() { return makeCount(getHeapBytes()); }

Value segno_collect_soon() {
  segno_request_collection();
  return voidValue;
}

//===----------------------------------------------------------------------===//
// Clocks
//===----------------------------------------------------------------------===//

Value segno_real_clock() { return makeFlonum(readClock(CLOCK_REALTIME)); }
Value segno_steady_clock() { return makeFlonum(readClock(CLOCK_MONOTONIC)); }
Value segno_processor_clock() {
  return makeFlonum(readClock(CLOCK_PROCESS_CPUTIME_ID));
}
Value segno_collector_clock() {
  return makeFlonum(getCollectingMilliseconds());
}

Value segno_sleep(Value duration) {
  require(isNumber(duration) && toDouble(duration) >= 0, "sleep", "(>=/c 0.0)",
          duration);
  double seconds = std::min(toDouble(duration), 1e12);
  timespec left = {time_t(seconds), 0};
  left.tv_nsec = long((seconds - double(left.tv_sec)) * 1e9);
  while (nanosleep(&left, &left) != 0 && errno == EINTR)
    ;
  return voidValue;
}

} // namespace segno::runtime
