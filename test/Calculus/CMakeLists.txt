segno_add_tool(segno-test-reflection
  Reflection/Figures.cpp
  Reflection/Main.cpp
  Reflection/Populations.cpp
  Reflection/Theorems.cpp
  LINK
  SegnoTermFrontend
  SegnoTransforms)
