segno_add_library(SegnoAnalysis
  ControlAnalysis.cpp
  FlowGraph.cpp
  Reach.cpp
  LINK
  SegnoDialect)
