segno_add_library(SegnoSchemeTransforms
  FoldTags.cpp
  GuessNumbers.cpp
  RemoveChecks.cpp
  LINK
  SegnoAnalysis
  SegnoSchemeIR
  SegnoUtils)
