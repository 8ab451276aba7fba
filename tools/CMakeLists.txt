add_subdirectory(segno-opt)
add_subdirectory(segno-translate)
add_subdirectory(segno-lsp-server)
add_subdirectory(segno-plugin)
