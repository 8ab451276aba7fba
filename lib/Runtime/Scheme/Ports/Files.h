//===- Files.h - Paths, and the ports that are not on strings -------------===//

#ifndef SEGNO_LIB_RUNTIME_SCHEME_PORTS_FILES_H
#define SEGNO_LIB_RUNTIME_SCHEME_PORTS_FILES_H

#include "Runtime/Scheme/Values.h"

#include <cstdio>

namespace segno::runtime {

struct File {
  /// Null once it is closed, and for a port that writes nowhere.
  FILE *stream;
  const char *name;
  bool isInput;
  bool isClosed = false;
  /// What has been taken from the stream, but not yet read: some bytes, and
  /// perhaps after them the end of the file.
  bool isEndAhead = false;
  uint8_t aheadCount = 0;
  char ahead[4] = {};
};

inline bool isFile(Value value) { return isImmediate(value, Immediate::File); }
/// The reference lasts until another file is opened.
File &getFile(Value port);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_SCHEME_PORTS_FILES_H
