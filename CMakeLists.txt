cmake_minimum_required(VERSION 3.24)
project(Segno VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "An MLIR middle-end for delimited control")

include(CMakeDependentOption)
# GCC warns falsely inside LLVM's headers.
cmake_dependent_option(SEGNO_WERROR "Treat warnings as errors" ON
  "PROJECT_IS_TOP_LEVEL;CMAKE_CXX_COMPILER_ID MATCHES Clang" OFF)
option(SEGNO_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(SEGNO_CROSS_RUNTIMES "Build the runtime for each target that has its packages"
  ${PROJECT_IS_TOP_LEVEL})
option(SEGNO_INCLUDE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

find_package(MLIR REQUIRED CONFIG HINTS /usr/lib/llvm-22/lib/cmake/mlir)
if(NOT LLVM_VERSION_MAJOR EQUAL 22)
  message(FATAL_ERROR "Segno needs MLIR 22, but found ${LLVM_PACKAGE_VERSION}. "
                      "Set MLIR_DIR to the lib/cmake/mlir folder of MLIR 22.")
endif()
list(APPEND CMAKE_MODULE_PATH ${MLIR_CMAKE_DIR} ${LLVM_CMAKE_DIR})
include(TableGen)
include(AddLLVM)
include(AddMLIR)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(tools/cmake/AddSegno.cmake)

add_subdirectory(include/segno)
add_subdirectory(lib)
include(tools/cmake/Runtimes.cmake)
add_subdirectory(tools)
include(tools/cmake/Install.cmake)

list(GET MLIR_INCLUDE_DIRS 0 SEGNO_MLIR_INCLUDE)
add_custom_target(segno-reference
  COMMAND ${PROJECT_SOURCE_DIR}/tools/write-reference.sh
    $<TARGET_FILE:mlir-tblgen> ${SEGNO_MLIR_INCLUDE}
    ${PROJECT_SOURCE_DIR}/docs/reference $<TARGET_FILE:segno-opt>
  COMMENT "Writing docs/reference")

if(SEGNO_INCLUDE_TESTS)
  add_subdirectory(test)
endif()
