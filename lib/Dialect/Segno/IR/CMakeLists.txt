segno_add_library(SegnoIR
  ContinuationOps.cpp
  ControlOps.cpp
  DirectOps.cpp
  SegnoDialect.cpp
  Syntax.cpp)
