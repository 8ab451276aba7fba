cmake_minimum_required(VERSION 3.24)
project(Client LANGUAGES C CXX)

find_package(Segno 0.1 REQUIRED)

foreach(tool segno segno-opt segno-translate segno-lsp-server)
  if(NOT TARGET Segno::${tool})
    message(FATAL_ERROR "Segno::${tool} is gone")
  endif()
endforeach()

# Compiled once. Each program keeps one function, and links one target alone.
add_library(client OBJECT client.cpp)
target_link_libraries(client PRIVATE Segno::Dialect)
target_compile_options(client PRIVATE -ffunction-sections -fdata-sections)
foreach(name Analysis C Calculus Conversion Dialect Pipeline Runtime Scheme
             TermFrontend Transforms)
  add_executable(use${name} $<TARGET_OBJECTS:client>)
  target_link_libraries(use${name} PRIVATE Segno::${name} MLIR LLVM)
  target_link_options(use${name} PRIVATE
    LINKER:--gc-sections,--defsym=main=use${name})
endforeach()
