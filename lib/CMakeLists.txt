# A folder depends only on those above it.
add_subdirectory(Runtime)
add_subdirectory(Calculus)
add_subdirectory(Dialect)
add_subdirectory(Transforms)
add_subdirectory(Conversion)
add_subdirectory(Frontend/Scheme)
add_subdirectory(Frontend/Term)
add_subdirectory(Pipeline)
