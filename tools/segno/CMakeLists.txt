segno_add_tool(segno
  segno.cpp
  TermCommand.cpp
  TermVerbs.cpp
  LINK
  SegnoPipeline
  SegnoTermFrontend)
