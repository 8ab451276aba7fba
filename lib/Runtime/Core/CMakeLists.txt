# What belongs to a heap. It is compiled twice: see ABI.h.
set(heap_sources
  AddressMap.cpp
  ControlGroups.cpp
  Entry.cpp
  Frames/Continuations.cpp
  Frames/Delimiters.cpp
  Frames/Driver.cpp
  Frames/Extents.cpp
  Frames/Marks.cpp
  Handles.cpp
  Heap.cpp
  Identities.cpp
  MajorCollector.cpp
  Memory.cpp
  MemoryLimit.cpp
  MinorCollector.cpp
  Objects/Join.cpp
  RootBlocks.cpp
  Stacks.cpp
  Tensors.cpp
  Trace/Walk.cpp)

# Linked into every executable, by a C compiler: it needs no C++ library. Other
# folders add to the archive, of which a linker takes only what is used.
add_library(SegnoRuntime STATIC
  ${heap_sources}
  BFloat16.cpp
  CallOnStack.cpp
  Failure.cpp
  HeapKind.cpp
  Main.cpp
  MemRefPrinters.cpp
  Program.cpp
  Objects/Registry.cpp
  RunnerUtils.cpp
  Signals.cpp
  Streams.cpp
  Trace/Trace.cpp
  Try.cpp
  $<TARGET_OBJECTS:SegnoRuntimePerThread>)
target_link_libraries(SegnoRuntime INTERFACE m)

# The copy for --heap=thread has other names, so that one archive holds both.
add_library(SegnoRuntimePerThread OBJECT ${heap_sources})
set_target_properties(SegnoRuntimePerThread PROPERTIES
  EXPORT_COMPILE_COMMANDS OFF)
target_compile_definitions(SegnoRuntimePerThread PRIVATE
  SEGNO_HEAP_PER_THREAD runtime=threadRuntime)
foreach(header ABI.h Frames/ABI.h Objects/ABI.h TensorABI.h Trace/ABI.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX MATCHALL "[ *]segno_[a-z0-9_]+[[(;]" declared "${text}")
  string(REPLACE "[" "" declared "${declared}")
  string(REGEX MATCHALL "segno_[a-z0-9_]+" declared "${declared}")
  list(TRANSFORM declared REPLACE "segno_(.*)" "segno_\\1=segno_thread_\\1")
  target_compile_definitions(SegnoRuntimePerThread PRIVATE ${declared})
endforeach()

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mtls-dialect=gnu2 SEGNO_HAS_TLS_DESCRIPTORS)
foreach(target SegnoRuntime SegnoRuntimePerThread)
  # With descriptors, reaching a thread-local variable spills no register.
  target_compile_options(${target} PRIVATE -O2 -fno-rtti -fno-math-errno
    -fno-threadsafe-statics -fno-strict-aliasing -fno-sanitize=all
    -U_GLIBCXX_ASSERTIONS -ffunction-sections -fdata-sections
    -fvisibility=hidden -fsigned-char -ffp-contract=off
    $<$<BOOL:${SEGNO_HAS_TLS_DESCRIPTORS}>:-mtls-dialect=gnu2>)
endforeach()

# The same archive without the libraries that its other members need.
add_library(SegnoRuntimeCore INTERFACE)
add_dependencies(SegnoRuntimeCore SegnoRuntime)
target_link_libraries(SegnoRuntimeCore INTERFACE
  $<TARGET_FILE:Segno::Runtime> m)
