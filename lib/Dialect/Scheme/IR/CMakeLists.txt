segno_add_library(SegnoSchemeIR
  Primitives.cpp
  SchemeDialect.cpp
  SchemeFolders.cpp
  LINK
  SegnoIR)
