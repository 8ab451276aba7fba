segno_add_library(SegnoSupport NO_MLIR
  Encoding.cpp
  Excerpt.cpp)
