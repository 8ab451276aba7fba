segno_add_library(SegnoUtils
  Positions.cpp
  Values.cpp
  LINK
  SegnoIR)
