segno_add_library(SegnoAnalysis
  Constraints.cpp
  ControlAnalysis.cpp
  FlowGraph.cpp
  Reach.cpp
  ScopeGraph.cpp
  LINK
  SegnoUtils)
