segno_add_tool(segno-test-axioms
  RandomTerms.cpp
  LINK
  SegnoPipeline
  SegnoTermFrontend)
