# How Segno's libraries and tools are declared.

add_compile_options(-Wall -Wextra -Wno-unused-parameter -fno-exceptions
  $<$<BOOL:${SEGNO_WERROR}>:-Werror>)
if(LLVM_USE_LINKER)
  add_link_options(-fuse-ld=${LLVM_USE_LINKER})
endif()

# TableGen reads its search path from the directory.
include_directories(SYSTEM ${LLVM_INCLUDE_DIRS} ${MLIR_INCLUDE_DIRS}
  ${PROJECT_BINARY_DIR}/include)
include_directories(${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)

# Everything links the shared MLIR and LLVM: mixed with the static libraries,
# type ids are duplicated.
set(MLIR_LINK_MLIR_DYLIB ON)

# Owns the precompiled header, which makes a typical file five times quicker.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/Precompiled.cpp CONTENT "")
add_library(SegnoPrecompiled OBJECT ${PROJECT_BINARY_DIR}/Precompiled.cpp)
target_precompile_headers(SegnoPrecompiled PRIVATE
  <mlir/Dialect/Arith/IR/Arith.h>
  <mlir/Dialect/ControlFlow/IR/ControlFlowOps.h>
  <mlir/Dialect/Func/IR/FuncOps.h>
  <mlir/Dialect/LLVMIR/LLVMDialect.h>
  <mlir/Dialect/MemRef/IR/MemRef.h>
  <mlir/Dialect/SCF/IR/SCF.h>
  <mlir/IR/BuiltinOps.h>
  <mlir/IR/DialectImplementation.h>
  <mlir/IR/IRMapping.h>
  <mlir/IR/Matchers.h>
  <mlir/IR/PatternMatch.h>
  <mlir/Interfaces/MemorySlotInterfaces.h>
  <mlir/Pass/Pass.h>
  <mlir/Pass/PassManager.h>
  <mlir/Transforms/DialectConversion.h>
  <llvm/ADT/TypeSwitch.h>
  <llvm/Support/FormatVariadic.h>
  <llvm/Support/SourceMgr.h>
  <segno/Dialect/Segno/IR/Segno.h>)
target_compile_options(SegnoPrecompiled PRIVATE
  "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")

add_custom_target(SegnoIncGen)
add_dependencies(SegnoPrecompiled SegnoIncGen)

function(segno_configure_target name)
  cmake_parse_arguments(ARG "NO_MLIR" "" "LINK" ${ARGN})
  target_sources(${name} PRIVATE ${ARG_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PUBLIC ${ARG_LINK})
  if(NOT ARG_NO_MLIR)
    target_link_libraries(${name} PUBLIC MLIR)
    target_precompile_headers(${name} REUSE_FROM SegnoPrecompiled)
    add_dependencies(${name} SegnoIncGen)
  endif()
  target_link_libraries(${name} PUBLIC LLVM)
endfunction()

# segno_add_library(NAME [NO_MLIR] SOURCE... [LINK LIBRARY...])
function(segno_add_library name)
  add_library(${name} STATIC)
  segno_configure_target(${name} ${ARGN})
  set_property(GLOBAL APPEND PROPERTY SEGNO_LIBRARIES ${name})
endfunction()

# segno_add_tool(NAME [NO_MLIR] SOURCE... [LINK LIBRARY...])
function(segno_add_tool name)
  add_executable(${name})
  segno_configure_target(${name} ${ARGN})
  # A precompiled header only serves code with the same -fPIC, not -fPIE.
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(${name} PRIVATE -fPIC)
endfunction()

# Ends a run of mlir_tablegen() calls, whose output every MLIR target awaits.
macro(segno_add_tablegen_target name)
  add_public_tablegen_target(${name})
  add_dependencies(SegnoIncGen ${name})
endmacro()
