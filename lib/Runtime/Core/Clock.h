//===- Clock.h - The system's clocks --------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_CLOCK_H
#define SEGNO_LIB_RUNTIME_CORE_CLOCK_H

#include <ctime>

namespace segno::runtime {

/// In milliseconds.
inline double readClock(clockid_t clock) {
  timespec now;
  clock_gettime(clock, &now);
  return double(now.tv_sec) * 1e3 + double(now.tv_nsec) / 1e6;
}

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_CLOCK_H
