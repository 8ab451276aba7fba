segno_add_tool(segno-test-axioms
  Axioms/RandomTerms.cpp
  LINK
  SegnoPipeline
  SegnoTermFrontend)
