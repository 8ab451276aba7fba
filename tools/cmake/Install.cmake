# The relocatable install tree, its CMake package, and the Debian package.

include(CMakePackageConfigHelpers)

# Release 0.1's targets, for libraries that have since been split.
function(segno_add_umbrella name)
  add_library(${name} INTERFACE)
  target_link_libraries(${name} INTERFACE ${ARGN})
  set_property(GLOBAL APPEND PROPERTY SEGNO_LIBRARIES ${name})
endfunction()
segno_add_umbrella(SegnoDialect SegnoIR SegnoSchemeIR)
segno_add_umbrella(SegnoConversion SegnoSchemeToLLVM SegnoUpstreamToLLVM
  SegnoDialect)
# In that release every library of passes brought both dialects.
target_link_libraries(SegnoAnalysis INTERFACE SegnoDialect)

# Release 0.1's paths of the generated headers.
function(segno_forward_header old new)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/segno/${old}.h.inc
    CONTENT "#include \"segno/${new}.h.inc\"\n")
endfunction()
foreach(part Dialect Enums Interfaces Ops Types)
  segno_forward_header(Dialect/Segno${part} Dialect/Segno/IR/Segno${part})
endforeach()
foreach(part Attrs Dialect Ops)
  segno_forward_header(Dialect/Scheme${part} Dialect/Scheme/IR/Scheme${part})
endforeach()
segno_forward_header(Transforms/Passes Dialect/Segno/Transforms/Passes)

get_property(libraries GLOBAL PROPERTY SEGNO_LIBRARIES)
list(APPEND libraries SegnoRuntime SegnoRuntimeCore)
list(REMOVE_DUPLICATES libraries)
set(tools segno segno-opt segno-translate segno-lsp-server)

# SegnoPipeline is Segno::Pipeline, in the package and in a parent project.
foreach(library ${libraries})
  string(REGEX REPLACE "^Segno" "" name ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name})
  add_library(Segno::${name} ALIAS ${library})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:include>)
endforeach()
foreach(tool ${tools})
  add_executable(Segno::${tool} ALIAS ${tool})
endforeach()
target_compile_features(SegnoIR INTERFACE cxx_std_20)
foreach(folder ${LLVM_INCLUDE_DIRS} ${MLIR_INCLUDE_DIRS}
               ${PROJECT_BINARY_DIR}/include)
  target_include_directories(SegnoIR SYSTEM INTERFACE
    $<BUILD_INTERFACE:${folder}>)
endforeach()

include(${CMAKE_CURRENT_LIST_DIR}/SegnoSources.cmake)

if(NOT SEGNO_INSTALL)
  return()
endif()

# `segno` looks for the runtime in ../lib, so these folders are fixed.
install(TARGETS ${libraries} ${tools} EXPORT SegnoTargets
  RUNTIME DESTINATION bin LIBRARY DESTINATION lib ARCHIVE DESTINATION lib)
install(TARGETS SegnoPlugin DESTINATION lib)
install(DIRECTORY include/segno ${PROJECT_BINARY_DIR}/include/segno
  DESTINATION include
  FILES_MATCHING PATTERN *.h PATTERN *.h.inc PATTERN *.td
  PATTERN CMakeFiles EXCLUDE)
install(DIRECTORY docs/ DESTINATION share/doc/segno)

set(package lib/cmake/Segno)
install(EXPORT SegnoTargets NAMESPACE Segno:: DESTINATION ${package})
configure_file(tools/cmake/SegnoConfig.cmake.in SegnoConfig.cmake @ONLY)
# A project that asks for 0.1 gets any later release, which keeps its interfaces.
write_basic_package_version_file(SegnoConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES tools/cmake/SegnoSources.cmake
  ${PROJECT_BINARY_DIR}/SegnoConfig.cmake
  ${PROJECT_BINARY_DIR}/SegnoConfigVersion.cmake DESTINATION ${package})

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME segno)
set(CPACK_PACKAGE_CONTACT "The Segno project")
set(CPACK_PACKAGE_DESCRIPTION
  "Compiles shift and reset, from Racket or MLIR, to native executables.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# The tools load MLIR and LLVM. `segno` links each executable with a C compiler.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libmlir-22, libllvm22, libc6, libstdc++6, \
libgcc-s1, gcc | c-compiler, libc6-dev, libgmp10, libgmp-dev")
# A front end needs these to build against the CMake package.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libmlir-22-dev, llvm-22-dev, mlir-22-tools")
include(CPack)
