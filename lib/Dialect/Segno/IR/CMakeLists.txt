segno_add_library(SegnoIR
  ClosureOps.cpp
  ContinuationOps.cpp
  ControlOps.cpp
  DirectOps.cpp
  Release01.cpp
  SegnoDialect.cpp
  Syntax.cpp)
