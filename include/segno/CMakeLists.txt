add_subdirectory(Dialect/Segno/IR)
add_subdirectory(Dialect/Segno/Transforms)
add_subdirectory(Dialect/Scheme/IR)
add_subdirectory(Conversion)
