segno_add_library(SegnoTermFrontend
  Export.cpp
  Import.cpp
  Judge.cpp
  Translations.cpp
  LINK
  SegnoCalculus
  SegnoSchemeIR)
