segno_add_library(SegnoSchemeToLLVM
  Arithmetic.cpp
  Literals.cpp
  Objects.cpp
  SchemeToLLVM.cpp
  LINK
  SegnoSchemeTransforms
  SegnoToLLVM)

# Linking this library is enough to give --segno-to-llvm the language.
target_link_options(SegnoSchemeToLLVM INTERFACE
  LINKER:-u,segno_register_linked_language)
