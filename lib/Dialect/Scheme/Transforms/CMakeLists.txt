segno_add_library(SegnoSchemeTransforms
  GuessNumbers.cpp
  RemoveChecks.cpp
  LINK
  SegnoSchemeIR
  SegnoUtils)
