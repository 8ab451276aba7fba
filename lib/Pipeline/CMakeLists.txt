segno_add_library(SegnoPipeline
  CodeGen.cpp
  Compile.cpp
  Import.cpp
  Link.cpp
  Partition.cpp
  Pipeline.cpp
  Registration.cpp
  Remarks.cpp
  UpstreamLowering.cpp
  LINK
  SegnoConversion
  SegnoScheme
  SegnoTermFrontend
  SegnoTransforms)

set_source_files_properties(Link.cpp PROPERTIES COMPILE_DEFINITIONS
  "SEGNO_BUILT_RUNTIME=\"${CMAKE_ARCHIVE_OUTPUT_DIRECTORY}/libSegnoRuntime.a\"")
# Whatever can compile a program must also be able to link it.
add_dependencies(SegnoPipeline SegnoRuntime)
