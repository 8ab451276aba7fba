# A folder depends only on those above it.
add_subdirectory(Dialect)
