add_subdirectory(segno-opt)
add_subdirectory(segno-translate)
