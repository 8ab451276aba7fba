# The library's files are built into the compiler, as raw string literals.
file(GLOB library_files CONFIGURE_DEPENDS Library/*.scm)
add_custom_command(OUTPUT LibraryFiles.inc
  COMMAND ${CMAKE_COMMAND} "-DFILES=${library_files}" -DOUTPUT=LibraryFiles.inc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/EmbedLibrary.cmake
  DEPENDS ${library_files} EmbedLibrary.cmake
  VERBATIM)

segno_add_library(SegnoScheme
  BindingForms.cpp
  ControlForms.cpp
  Core.cpp
  Emitter.cpp
  Environment.cpp
  Expander.cpp
  Hooks.cpp
  Import.cpp
  LambdaForms.cpp
  Library.cpp
  LibraryFiles.inc
  MacroDefinition.cpp
  MacroUse.cpp
  MatchForms.cpp
  Modules.cpp
  MultipleValues.cpp
  Numbers.cpp
  OpenCalls.cpp
  QuotationForms.cpp
  Reader.cpp
  Schedule.cpp
  Scripts.cpp
  Sources.cpp
  StructForms.cpp
  Structs.cpp
  Syntax.cpp
  Unbound.cpp
  Workers.cpp
  LINK SegnoSchemeIR SegnoSupport)
target_include_directories(SegnoScheme PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
