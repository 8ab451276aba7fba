# Linked into every executable, by a C compiler: it needs no C++ library.
add_library(SegnoRuntime STATIC
  AddressMap.cpp
  Arithmetic.cpp
  Atoms.cpp
  BFloat16.cpp
  Calls.cpp
  Cases.cpp
  Characters.cpp
  Collector.cpp
  ControlGroups.cpp
  Entry.cpp
  Equality.cpp
  Exact.cpp
  Faults.cpp
  Files.cpp
  HashTables.cpp
  HashTries.cpp
  Hashes.cpp
  Heap.cpp
  Identities.cpp
  KnownLists.cpp
  Lists.cpp
  Literals.cpp
  Main.cpp
  Math.cpp
  Memory.cpp
  NumberText.cpp
  Output.cpp
  Ports.cpp
  Printer.cpp
  Random.cpp
  Reader.cpp
  Records.cpp
  Release01.cpp
  RootBlocks.cpp
  RunnerUtils.cpp
  Signals.cpp
  Streams.cpp
  Strings.cpp
  Symbols.cpp
  System.cpp
  Text.cpp
  Vectors.cpp)
target_compile_options(SegnoRuntime PRIVATE -O2 -fno-rtti -fno-math-errno
  -fno-threadsafe-statics -fno-strict-aliasing -fno-sanitize=all
  -U_GLIBCXX_ASSERTIONS -ffunction-sections -fdata-sections -fvisibility=hidden)

find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
target_include_directories(SegnoRuntime SYSTEM PRIVATE ${GMP_INCLUDE_DIR})
target_link_libraries(SegnoRuntime INTERFACE ${GMP_LIBRARY} m)
