# Linked into every executable, by a C compiler: it needs no C++ library. Other
# folders add to the archive, of which a linker takes only what is used.
add_library(SegnoRuntime STATIC
  AddressMap.cpp
  BFloat16.cpp
  Collector.cpp
  ControlGroups.cpp
  Entry.cpp
  Failure.cpp
  Frames/Continuations.cpp
  Frames/Delimiters.cpp
  Frames/Driver.cpp
  Frames/Extents.cpp
  Frames/Marks.cpp
  Heap.cpp
  Identities.cpp
  Main.cpp
  Memory.cpp
  RootBlocks.cpp
  RunnerUtils.cpp
  Signals.cpp
  Streams.cpp)
target_compile_options(SegnoRuntime PRIVATE -O2 -fno-rtti -fno-math-errno
  -fno-threadsafe-statics -fno-strict-aliasing -fno-sanitize=all
  -U_GLIBCXX_ASSERTIONS -ffunction-sections -fdata-sections -fvisibility=hidden)
target_link_libraries(SegnoRuntime INTERFACE m)

# The same archive without the libraries that its other members need.
add_library(SegnoRuntimeCore INTERFACE)
add_dependencies(SegnoRuntimeCore SegnoRuntime)
target_link_libraries(SegnoRuntimeCore INTERFACE
  $<TARGET_FILE:Segno::Runtime> m)
