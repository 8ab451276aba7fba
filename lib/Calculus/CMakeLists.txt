segno_add_library(SegnoCalculus NO_MLIR
  Binding.cpp
  Calculus.cpp
  CommonRules.cpp
  Context.cpp
  Generator.cpp
  Lexer.cpp
  Name.cpp
  Parser.cpp
  Printer.cpp
  Rewriting.cpp
  Spelling.cpp
  Term.cpp
  TermError.cpp
  Trace.cpp

  Reflection/CCS.cpp
  Reflection/CCSRules.cpp
  Reflection/Kernel.cpp
  Reflection/LambdaCS.cpp
)
