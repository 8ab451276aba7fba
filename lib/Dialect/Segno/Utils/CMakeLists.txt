segno_add_library(SegnoUtils
  Control.cpp
  Positions.cpp
  Values.cpp
  LINK
  SegnoIR)
