segno_add_library(SegnoTransforms
  CPS.cpp
  Contract.cpp
  LINK
  SegnoDialect)
