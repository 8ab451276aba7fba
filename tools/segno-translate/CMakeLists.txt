segno_add_tool(segno-translate segno-translate.cpp
  LINK SegnoPipeline SegnoScheme SegnoTermFrontend)
