segno_add_tool(segno-scheme-library Scheme/CheckLibrary.cpp LINK SegnoScheme)

# Without SEGNO_FUZZ the fuzzer's entry is still compiled, so that it keeps up.
option(SEGNO_FUZZ "Build segno-scheme-fuzzer, with libFuzzer and sanitizers" OFF)
if(SEGNO_FUZZ)
  get_target_property(folder SegnoScheme SOURCE_DIR)
  get_target_property(generated SegnoScheme BINARY_DIR)
  file(GLOB_RECURSE sources ${folder}/*.cpp)
  add_executable(segno-scheme-fuzzer Scheme/Fuzzer.cpp ${sources})
  add_dependencies(segno-scheme-fuzzer SegnoScheme)
  target_include_directories(segno-scheme-fuzzer PRIVATE ${generated})
  target_link_libraries(segno-scheme-fuzzer PRIVATE SegnoSchemeIR SegnoSupport)
  set(flags -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(segno-scheme-fuzzer PRIVATE ${flags} -O1 -UNDEBUG
    -gline-tables-only)
  target_link_options(segno-scheme-fuzzer PRIVATE ${flags})
  target_precompile_headers(segno-scheme-fuzzer PRIVATE
    <segno/Dialect/Segno/IR/Segno.h>)
else()
  add_library(SegnoSchemeFuzzer OBJECT)
  segno_configure_target(SegnoSchemeFuzzer Scheme/Fuzzer.cpp)
endif()
