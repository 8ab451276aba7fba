# MLIR's packages have no shared C API library, so this one holds that too. It
# takes the bare archive, whose target would bring in a second, static MLIR.
add_library(SegnoC SHARED)
segno_configure_target(SegnoC Compiler.cpp LINK SegnoPipeline ${CMAKE_DL_LIBS}
  "$<LINK_LIBRARY:WHOLE_ARCHIVE,${LLVM_LIBRARY_DIR}/libMLIRCAPIIR.a>")
# Programs that were linked against any release so far still run with it, so it
# keeps the first one's name.
set_target_properties(SegnoC PROPERTIES
  DEFINE_SYMBOL ""
  INTERFACE_LINK_LIBRARIES ""
  SOVERSION 0.1)
set_property(GLOBAL APPEND PROPERTY SEGNO_LIBRARIES SegnoC)
