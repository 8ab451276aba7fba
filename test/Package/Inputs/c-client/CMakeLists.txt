cmake_minimum_required(VERSION 3.24)
project(Client LANGUAGES C CXX)

find_package(Segno REQUIRED)
add_executable(client ../../../C/Inputs/compile.c)
target_link_libraries(client PRIVATE Segno::C)

set(typed ${CMAKE_CURRENT_SOURCE_DIR}/../../../Conversion/FuncToSegno/subsets.mlir)
add_custom_command(OUTPUT typed.o
  COMMAND Segno::segno build --emit=obj ${typed} -o typed.o VERBATIM)
add_executable(typed typed.o)
set_target_properties(typed PROPERTIES LINKER_LANGUAGE C)
target_link_libraries(typed PRIVATE Segno::RuntimeCore)
target_link_options(typed PRIVATE LINKER:--no-as-needed)
