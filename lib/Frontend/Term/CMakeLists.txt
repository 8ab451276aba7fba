segno_add_library(SegnoTermFrontend
  Export.cpp
  Import.cpp
  Translations.cpp
  LINK
  SegnoCalculus
  SegnoDialect)
