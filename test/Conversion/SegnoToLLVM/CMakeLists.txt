segno_add_tool(segno-test-language
  ToyLanguage.cpp
  LINK
  SegnoPipeline)
