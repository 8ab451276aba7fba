# Writes the name and text of each of FILES to OUTPUT, as C++ initialisers.

set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND entries "{\"${name}\", R\"scheme(${text})scheme\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${entries}")
