segno_add_library(SegnoPipeline
  BackEndErrors.cpp
  CodeGen.cpp
  Compile.cpp
  DebugInfo.cpp
  Files.cpp
  Import.cpp
  LargeStack.cpp
  Link.cpp
  Names.cpp
  Partition.cpp
  Passes.cpp
  Pipeline.cpp
  Registration.cpp
  Remarks.cpp
  Translation.cpp
  Upgrade.cpp
  LINK
  SegnoScheme
  SegnoSchemeToLLVM
  SegnoSchemeTransforms
  SegnoTermFrontend
  SegnoToLLVM
  SegnoTransforms
  SegnoUpstreamToLLVM)

set_source_files_properties(Link.cpp PROPERTIES COMPILE_DEFINITIONS
  "SEGNO_BUILT_RUNTIME=\"${CMAKE_ARCHIVE_OUTPUT_DIRECTORY}/libSegnoRuntime.a\"")
# Whatever can compile a program must also be able to link it.
add_dependencies(SegnoPipeline SegnoRuntime)
