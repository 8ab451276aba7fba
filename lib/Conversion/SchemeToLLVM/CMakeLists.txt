segno_add_library(SegnoSchemeToLLVM
  Arithmetic.cpp
  Literals.cpp
  Objects.cpp
  SchemeToLLVM.cpp
  LINK
  SegnoSchemeIR
  SegnoToLLVM)
